package errwire_test

import (
	"context"
	"errors"
	"net"
	"net/http"
	"net/http/httptest"
	"testing"

	"errwire"
	"errwire/errwireconnect"
	"errwire/testdata/shop"

	"connectrpc.com/connect"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
)

// A handler gives the error of every method. The streams that answer send one response first.
type handler func(context.Context) error

func failWith(err error) handler { return func(context.Context) error { return err } }

type grpcShop struct {
	shop.UnimplementedShopServer
	handle handler
}

func (s grpcShop) Buy(ctx context.Context, _ *shop.Request) (*shop.Response, error) {
	return &shop.Response{}, s.handle(ctx)
}

func (s grpcShop) Watch(_ *shop.Request, stream shop.Shop_WatchServer) error {
	_ = stream.Send(&shop.Response{})
	return s.handle(stream.Context())
}

func (s grpcShop) Upload(stream shop.Shop_UploadServer) error {
	if err := s.handle(stream.Context()); err != nil {
		return err
	}
	return stream.SendAndClose(&shop.Response{})
}

func (s grpcShop) Chat(stream shop.Shop_ChatServer) error {
	_ = stream.Send(&shop.Response{})
	return s.handle(stream.Context())
}

func serveGRPC(t testing.TB, options errwire.Options, handle handler) (address string) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	server := grpc.NewServer(
		grpc.ChainUnaryInterceptor(errwire.UnaryServerInterceptor(options)),
		grpc.ChainStreamInterceptor(errwire.StreamServerInterceptor(options)))
	shop.RegisterShopServer(server, grpcShop{handle: handle})
	go server.Serve(listener)
	t.Cleanup(server.Stop)
	return listener.Addr().String()
}

func http2Only() *http.Protocols {
	var protocols http.Protocols
	protocols.SetUnencryptedHTTP2(true)
	return &protocols
}

func serveConnect(t testing.TB, options errwire.Options, handle handler) (address string) {
	type request = connect.Request[shop.Request]
	type response = connect.Response[shop.Response]
	with := connect.WithInterceptors(errwireconnect.ServerInterceptor(options))
	respond := func(ctx context.Context) (*response, error) {
		if err := handle(ctx); err != nil {
			return nil, err
		}
		return connect.NewResponse(&shop.Response{}), nil
	}
	mux := http.NewServeMux()
	mux.Handle(shop.Shop_Buy_FullMethodName, connect.NewUnaryHandler(shop.Shop_Buy_FullMethodName,
		func(ctx context.Context, _ *request) (*response, error) { return respond(ctx) }, with))
	mux.Handle(shop.Shop_Watch_FullMethodName, connect.NewServerStreamHandler(shop.Shop_Watch_FullMethodName,
		func(ctx context.Context, _ *request, stream *connect.ServerStream[shop.Response]) error {
			_ = stream.Send(&shop.Response{})
			return handle(ctx)
		}, with))
	mux.Handle(shop.Shop_Upload_FullMethodName, connect.NewClientStreamHandler(shop.Shop_Upload_FullMethodName,
		func(ctx context.Context, _ *connect.ClientStream[shop.Request]) (*response, error) {
			return respond(ctx)
		}, with))
	mux.Handle(shop.Shop_Chat_FullMethodName, connect.NewBidiStreamHandler(shop.Shop_Chat_FullMethodName,
		func(ctx context.Context, stream *connect.BidiStream[shop.Request, shop.Response]) error {
			_ = stream.Send(&shop.Response{})
			return handle(ctx)
		}, with))
	server := httptest.NewUnstartedServer(mux)
	server.Config.Protocols = http2Only()
	server.Start()
	t.Cleanup(server.Close)
	return server.Listener.Addr().String()
}

func dial(t testing.TB, address string, options ...grpc.DialOption) shop.ShopClient {
	conn, err := grpc.NewClient("passthrough:///"+address,
		append(options, grpc.WithNoProxy(), grpc.WithTransportCredentials(insecure.NewCredentials()))...)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	return shop.NewShopClient(conn)
}

var withErrwire = []grpc.DialOption{
	grpc.WithChainUnaryInterceptor(errwire.UnaryClientInterceptor()),
	grpc.WithChainStreamInterceptor(errwire.StreamClientInterceptor()),
}

func buy(client shop.ShopClient, options ...grpc.CallOption) error {
	_, err := client.Buy(context.Background(), &shop.Request{}, options...)
	return err
}

// A caller makes each kind of call, and returns how it ended. For "Watch" and "Chat" that may be io.EOF.
type caller func(t *testing.T, address string) map[string]error

func untilError(receive func() (*shop.Response, error)) (err error) {
	for err == nil {
		_, err = receive()
	}
	return err
}

func callGRPC(t *testing.T, address string) map[string]error {
	client := dial(t, address, withErrwire...)
	watch, err1 := client.Watch(t.Context(), &shop.Request{})
	upload, err2 := client.Upload(t.Context())
	chat, err3 := client.Chat(t.Context())
	if err := errors.Join(err1, err2, err3); err != nil {
		t.Fatal(err)
	}
	_, uploaded := upload.CloseAndRecv()
	return map[string]error{"Buy": buy(client), "Watch": untilError(watch.Recv), "Upload": uploaded, "Chat": untilError(chat.Recv)}
}

func connectClient(t *testing.T, address, method string, options ...connect.ClientOption) *connect.Client[shop.Request, shop.Response] {
	transport := &http.Transport{Protocols: http2Only()}
	t.Cleanup(transport.CloseIdleConnections)
	return connect.NewClient[shop.Request, shop.Response](&http.Client{Transport: transport}, "http://"+address+"/shop.Shop/"+method, options...)
}

func buyWithConnect(t *testing.T, address string, options ...connect.ClientOption) error {
	_, err := connectClient(t, address, "Buy", options...).CallUnary(t.Context(), connect.NewRequest(&shop.Request{}))
	return err
}

func callConnect(options ...connect.ClientOption) caller {
	options = append(options, connect.WithInterceptors(errwireconnect.ClientInterceptor()))
	return func(t *testing.T, address string) map[string]error {
		watch, err := connectClient(t, address, "Watch", options...).CallServerStream(t.Context(), connect.NewRequest(&shop.Request{}))
		if err != nil {
			t.Fatal(err)
		}
		for watch.Receive() {
		}
		_, uploaded := connectClient(t, address, "Upload", options...).CallClientStream(t.Context()).CloseAndReceive()
		chat := connectClient(t, address, "Chat", options...).CallBidiStream(t.Context())
		if err := chat.CloseRequest(); err != nil {
			t.Fatal(err)
		}
		return map[string]error{"Buy": buyWithConnect(t, address, options...), "Watch": watch.Err(), "Upload": uploaded, "Chat": untilError(chat.Receive)}
	}
}

// everyCall checks the outcome of each kind of call, between each server and each client that can call it.
func everyCall(t *testing.T, options errwire.Options, handle handler, check func(*testing.T, error)) {
	onGRPC, onConnect := serveGRPC(t, quiet(options), handle), serveConnect(t, quiet(options), handle)
	for _, pair := range []struct {
		name, address string
		call          caller
	}{
		{"grpc-go", onGRPC, callGRPC},
		{"connect-go to grpc-go", onGRPC, callConnect(connect.WithGRPC())},
		{"grpc-go to connect-go", onConnect, callGRPC},
		{"Connect", onConnect, callConnect()},
		{"Connect with JSON", onConnect, callConnect(connect.WithProtoJSON())},
		{"gRPC-Web", onConnect, callConnect(connect.WithGRPCWeb())},
	} {
		for kind, err := range pair.call(t, pair.address) {
			t.Run(pair.name+"/"+kind, func(t *testing.T) { check(t, err) })
		}
	}
}
