package main

import (
	"context"
	"encoding/json"
	"os"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"

	probev1 "interop/gen/probe/v1"
)

func callAll(client probev1.ProbeServiceClient) {
	in, out := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	for in.More() {
		var line struct {
			Kind    string
			Request *probev1.Request
		}
		must(0, in.Decode(&line))
		must(0, out.Encode(describe(call(client, line.Kind, line.Request))))
	}
}

func call(client probev1.ProbeServiceClient, kind string, request *probev1.Request) (int, error) {
	ctx, cancel := context.WithTimeout(context.Background(), 30*time.Second)
	defer cancel()
	if kind == "unary" {
		_, err := client.Unary(ctx, request)
		return 0, err
	}
	stream := must(client.ServerStream(ctx, request))
	for replies := 0; ; replies++ {
		if _, err := stream.Recv(); err != nil {
			return replies, err
		}
	}
}

func describe(replies int, err error) map[string]any {
	st, _ := status.FromError(err)
	found := map[string]any{"replies": replies, "code": st.Code(), "message": st.Message()}
	for _, detail := range st.Details() {
		switch d := detail.(type) {
		case *errdetails.ErrorInfo:
			found["domain"], found["reason"], found["metadata"] = d.Domain, d.Reason, d.Metadata
		case *errdetails.BadRequest:
			found["firstViolation"] = d.FieldViolations[0].Field
		case *errdetails.RetryInfo:
			found["retryMs"] = d.RetryDelay.AsDuration().Milliseconds()
		case *errdetails.LocalizedMessage:
			found["localized"] = d.Locale + " " + d.Message
		}
	}
	// As a JSON gateway does. This program does not link the envelope's type.
	if text, err := protojson.Marshal(st.Proto()); err == nil {
		found["json"] = json.RawMessage(text)
	}
	return found
}
