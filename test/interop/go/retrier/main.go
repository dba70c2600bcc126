// A Go client with a retry policy, which holds no errwire code.
//
//	retrier address error size     makes one call, and prints what its error holds
package main

import (
	"context"
	"encoding/json"
	"log"
	"os"
	"strconv"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/status"

	probev1 "interop/gen/probe/v1"
)

// Left to itself, the client tries again within a millisecond.
const serviceConfig = `{"methodConfig": [{"name": [{}], "retryPolicy": {
	"maxAttempts": 3, "initialBackoff": "0.001s", "maxBackoff": "0.001s", "backoffMultiplier": 1,
	"retryableStatusCodes": ["UNAVAILABLE"]}}]}`

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	conn := must(grpc.NewClient("passthrough:///"+os.Args[1],
		grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithNoProxy(),
		grpc.WithDefaultServiceConfig(serviceConfig)))
	ctx, cancel := context.WithTimeout(context.Background(), 30*time.Second)
	defer cancel()
	request := &probev1.Request{Error: os.Args[2], Size: int32(must(strconv.Atoi(os.Args[3])))}
	_, err := probev1.NewProbeServiceClient(conn).Unary(ctx, request)
	must(0, json.NewEncoder(os.Stdout).Encode(describe(status.Convert(err))))
}

func describe(st *status.Status) map[string]any {
	found := map[string]any{"code": st.Code()}
	for _, detail := range st.Details() {
		switch d := detail.(type) {
		case *errdetails.ErrorInfo:
			found["reason"] = d.Reason
		case *errdetails.BadRequest:
			found["violations"] = d.FieldViolations
		case *errdetails.RetryInfo:
			found["retryMs"] = d.RetryDelay.AsDuration().Milliseconds()
		case *errdetails.RequestInfo:
			found["requestId"] = d.RequestId
		}
	}
	return found
}
