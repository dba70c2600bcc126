package main

import (
	"context"
	"fmt"
	"io"
	"net"
	"os"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/anypb"
	"google.golang.org/protobuf/types/known/durationpb"

	probev1 "interop/gen/probe/v1"
)

const domain = "users.example.com"

// With an upstream it is a hop, and without one it makes errors of its own.
type server struct {
	probev1.UnimplementedProbeServiceServer
	upstream probev1.ProbeServiceClient
}

func serve(upstream probev1.ProbeServiceClient) {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	s := grpc.NewServer()
	probev1.RegisterProbeServiceServer(s, server{upstream: upstream})
	fmt.Println(listener.Addr())
	go s.Serve(listener)
	must(io.Copy(io.Discard, os.Stdin))
}

func (s server) Unary(ctx context.Context, request *probev1.Request) (*probev1.Reply, error) {
	if s.upstream == nil {
		return nil, own(request.Error)
	}
	reply, err := s.upstream.Unary(ctx, request)
	return reply, change(ctx, err)
}

func (s server) ServerStream(request *probev1.Request, out grpc.ServerStreamingServer[probev1.Reply]) error {
	if s.upstream == nil {
		if err := out.Send(&probev1.Reply{Text: "first"}); err != nil {
			return err
		}
		return own(request.Error)
	}
	in, err := s.upstream.ServerStream(out.Context(), request)
	for err == nil {
		var reply *probev1.Reply
		if reply, err = in.Recv(); err == nil {
			err = out.Send(reply)
		}
	}
	return change(out.Context(), err)
}

// change does to the upstream's error what the caller's x-hop header asks for.
func change(ctx context.Context, err error) error {
	how := metadata.ValueFromIncomingContext(ctx, "x-hop")
	if len(how) == 0 {
		return err
	}
	st := status.Convert(err).Proto()
	switch how[0] {
	case "wrap":
		return fmt.Errorf("in go: %w", err)
	case "detail":
		st.Details = append([]*anypb.Any{must(anypb.New(&errdetails.RequestInfo{RequestId: "from-go"}))}, st.Details...)
	case "code":
		st.Code = int32(codes.PermissionDenied)
	case "info":
		st.Details[0] = must(anypb.New(&errdetails.ErrorInfo{Domain: domain, Reason: "LOCKED"}))
	case "repack":
		st.Details[0] = must(anypb.New(must(st.Details[0].UnmarshalNew())))
	}
	return status.ErrorProto(st)
}

func own(name string) error {
	switch name {
	case "sentinel":
		info := &errdetails.ErrorInfo{Domain: domain, Reason: "USER_GONE"}
		return must(status.New(codes.NotFound, "kein Nutzer: 日本語/100%").WithDetails(info)).Err()
	case "typed":
		return must(status.New(codes.InvalidArgument, "typed").WithDetails(
			&errdetails.ErrorInfo{Domain: domain, Reason: "TYPED", Metadata: map[string]string{
				"text":  "héllo",
				"count": fmt.Sprint(1.5),
				"flag":  fmt.Sprint(true),
				"big":   "1180591620717411303424",
				"when":  time.Date(2030, 1, 2, 3, 4, 5, 678e6, time.UTC).Format(time.RFC3339Nano),
				"raw":   "AP8H",
				"tags":  `["a","b"]`,
				"extra": `{"list":[1,null,"x"]}`,
			}},
			&errdetails.RetryInfo{RetryDelay: durationpb.New(2 * time.Second)},
			&errdetails.DebugInfo{Detail: "found"},
			&errdetails.QuotaFailure{Violations: []*errdetails.QuotaFailure_Violation{{Subject: "found"}}},
			&errdetails.PreconditionFailure{Violations: []*errdetails.PreconditionFailure_Violation{{Subject: "found"}}},
			&errdetails.BadRequest{FieldViolations: []*errdetails.BadRequest_FieldViolation{{Field: "found"}}},
			&errdetails.RequestInfo{RequestId: "found"},
			&errdetails.ResourceInfo{Owner: "found"},
			&errdetails.Help{Links: []*errdetails.Help_Link{{Url: "found"}}},
			&errdetails.LocalizedMessage{Locale: "en-US", Message: "found"},
			&probev1.Custom{Note: "found"},
		)).Err()
	}
	return status.Error(codes.AlreadyExists, "bare")
}
