// The Go peer of languages.test.ts, which describes its requests.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"strings"

	"errwire"
	"errwire/errwireconnect"
	"errwire/testdata/shop"

	"connectrpc.com/connect"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/protobuf/types/known/wrapperspb"
)

const method = "/peer.Peer/Call"

type text = wrapperspb.StringValue

type step map[string]any

type caller func(ctx context.Context, address string, request *text) error

func handle(ctx context.Context, request *text, call caller) (*text, error) {
	var route []step
	check(json.Unmarshal([]byte(request.Value), &route))
	switch route[0]["do"] {
	case "fail":
		return nil, errwire.Wrap(&shop.Recalled{Batch: "b7"}, "secret in Go")
	case "fail at length":
		return nil, fmt.Errorf("%s: %w", strings.Repeat("x", 8000), &shop.SoldOut{Left: 2})
	}
	err := call(ctx, route[1]["address"].(string), encode(route[1:]))
	switch route[0]["do"] {
	case "read":
		return encode(read(err)), nil
	case "wrap":
		return nil, errwire.Wrap(err, "passing Go")
	case "deny":
		return nil, fmt.Errorf("%w: %w", &shop.Denied{}, err)
	}
	return nil, err
}

func read(err error) map[string]any {
	is := []string{}
	for _, known := range []error{&shop.Denied{}, &shop.ItemGone{}, &shop.Recalled{}, &shop.SoldOut{}} {
		if errors.Is(err, known) {
			is = append(is, strings.TrimPrefix(fmt.Sprintf("%T", known), "*shop."))
		}
	}
	found := map[string]any{"is": is, "httpStatus": errwire.HTTPStatus(err), "trace": errwire.Format(err)}
	if recalled, ok := errors.AsType[*shop.Recalled](err); ok {
		found["batch"], found["message"] = recalled.Batch, recalled.Error()
	}
	return found
}

func callGRPC(options ...grpc.DialOption) caller {
	options = append(options, grpc.WithNoProxy(), grpc.WithTransportCredentials(insecure.NewCredentials()))
	return func(ctx context.Context, address string, request *text) error {
		conn, err := grpc.NewClient("passthrough:///"+address, options...)
		check(err)
		defer conn.Close()
		return conn.Invoke(ctx, method, request, &text{})
	}
}

func serveGRPC(options errwire.Options, call caller) string {
	server := grpc.NewServer(
		grpc.StreamInterceptor(errwire.StreamServerInterceptor(options)),
		grpc.UnknownServiceHandler(func(_ any, stream grpc.ServerStream) error {
			request := &text{}
			check(stream.RecvMsg(request))
			response, err := handle(stream.Context(), request, call)
			if err != nil {
				return err
			}
			return stream.SendMsg(response)
		}))
	return listen(server.Serve)
}

func serveConnect(options errwire.Options) string {
	var protocols http.Protocols
	protocols.SetUnencryptedHTTP2(true)
	client := &http.Client{Transport: &http.Transport{Protocols: &protocols}}
	call := func(ctx context.Context, address string, request *text) error {
		_, err := connect.NewClient[text, text](client, "http://"+address+method,
			connect.WithGRPC(), connect.WithInterceptors(errwireconnect.ClientInterceptor()),
		).CallUnary(ctx, connect.NewRequest(request))
		return err
	}
	handler := connect.NewUnaryHandlerSimple(method,
		func(ctx context.Context, request *text) (*text, error) { return handle(ctx, request, call) },
		connect.WithInterceptors(errwireconnect.ServerInterceptor(options)))
	return listen((&http.Server{Handler: handler, Protocols: &protocols}).Serve)
}

func listen(serve func(net.Listener) error) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(err)
	go serve(listener)
	return listener.Addr().String()
}

func encode(value any) *text {
	b, err := json.Marshal(value)
	check(err)
	return wrapperspb.String(string(b))
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

// The argument is "grpc-go", "bare" for a grpc-go client without the interceptor, or "connect-go".
func main() {
	addresses := map[string]string{}
	for name, options := range map[string]errwire.Options{
		"internal": {Audience: errwire.Internal, Service: "Go"},
		"public":   {},
		"relay":    {Relay: errwire.Relay{All: true}},
	} {
		options.OnError = func(context.Context, error, errwire.Failure) {}
		switch os.Args[1] {
		case "grpc-go":
			addresses[name] = serveGRPC(options, callGRPC(grpc.WithUnaryInterceptor(errwire.UnaryClientInterceptor())))
		case "bare":
			addresses[name] = serveGRPC(options, callGRPC())
		case "connect-go":
			addresses[name] = serveConnect(options)
		}
	}
	fmt.Println(encode(addresses).Value)
	_, _ = io.Copy(io.Discard, os.Stdin)
}
