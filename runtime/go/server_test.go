package errwire_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"strings"
	"testing"
	"time"

	"errwire"
	"errwire/testdata/shop"
	"errwire/testdata/standalone"
	errwirev1 "errwire/v1"

	"connectrpc.com/connect"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
)

func recalled() error {
	return fmt.Errorf("secret order: %w", errwire.Wrap(&shop.Recalled{Batch: "b7"}, "secret shelf"))
}

func wantStatus(t *testing.T, err error, code codes.Code, message string) {
	t.Helper()
	st := status.Convert(err)
	if st.Code() != code || st.Message() != message {
		t.Errorf("got %v %q, want %v %q", st.Code(), st.Message(), code, message)
	}
}

// onWire is all that the status of a call's error holds.
func onWire(err error) string {
	return string(marshal(status.Convert(err).Proto()))
}

func TestSuccess(t *testing.T) {
	everyCall(t, internal, failWith(nil), func(t *testing.T, err error) {
		if err != nil && !errors.Is(err, io.EOF) {
			t.Error(err)
		}
	})
	wantEqual(t, "the end of a stream", callGRPC(t, serveGRPC(t, internal, failWith(nil)))["Chat"], io.EOF)
}

func TestPublicCaller(t *testing.T) {
	everyCall(t, errwire.Options{Service: "secret"}, failWith(recalled()), func(t *testing.T, err error) {
		wantStatus(t, err, codes.NotFound, "batch b7 was recalled")
		wantTexts(t, onWire(err), nil, []string{"secret", "_test.go"})
		got, _ := errors.AsType[*shop.Recalled](err)
		wantEqual(t, "batch", got.GetBatch(), "b7")
		wantEqual(t, "is its parent", errors.Is(err, &shop.ItemGone{}), true)
		wantEqual(t, "is another", errors.Is(err, &shop.SoldOut{}), false)
		wantEqual(t, "HTTP status", errwire.HTTPStatus(err), 410)
	})
}

func TestInternalCaller(t *testing.T) {
	everyCall(t, internal, failWith(recalled()), func(t *testing.T, err error) {
		wantStatus(t, err, codes.NotFound, "secret order: secret shelf: batch b7 was recalled")
		wantTexts(t, fmt.Sprintf("%+v", err), []string{"--- in shop ---", "recalled (server_test.go:"}, nil)
	})
}

func TestBudgetOnEveryTransport(t *testing.T) {
	large := fmt.Errorf("%s: %w", strings.Repeat("é", 80_000), &shop.SoldOut{Left: 2})
	everyCall(t, internal, failWith(large), func(t *testing.T, err error) {
		got, _ := errors.AsType[*shop.SoldOut](err)
		wantEqual(t, "left", got.GetLeft(), 2)
		wantEqual(t, "truncated", errwire.IsTruncated(err), true)
	})
}

type brokenError struct{ text string }

func (e *brokenError) Error() string { return e.text }

type loop struct{}

func (loop) Error() string { return "secret" }
func (loop) Unwrap() error { return loop{} }

// embedding adds a cause to a declared error.
type embedding struct {
	*shop.Denied
	cause error
}

func (e embedding) Unwrap() error { return e.cause }

// libraryError has a status of its own, and the error of a call as its cause.
type libraryError struct {
	status *status.Status
	cause  error
}

func (e libraryError) Error() string              { return e.status.Message() }
func (e libraryError) GRPCStatus() *status.Status { return e.status }
func (e libraryError) Unwrap() error              { return e.cause }

func TestPublicStatus(t *testing.T) {
	upstream := hop(internal, recalled())
	unmarked := status.ErrorProto(answer(internal, recalled()))
	taken, _ := errors.AsType[*shop.ItemGone](upstream)
	bare := sentByHand("SOLD_OUT", "secret", map[string]string{"secret": "1"})
	copied := func(code codes.Code, message string) error {
		st := status.Convert(bare).Proto()
		st.Code, st.Message = int32(code), message
		return libraryError{status.FromProto(st), bare}
	}
	for name, c := range map[string]struct {
		err     error
		code    codes.Code
		message string
	}{
		"undeclared":              {errors.New("secret"), codes.Unknown, "unknown error"},
		"cancelled":               {fmt.Errorf("secret: %w", context.Canceled), codes.Canceled, "cancelled"},
		"deadline":                {fmt.Errorf("secret: %w", context.DeadlineExceeded), codes.DeadlineExceeded, "deadline exceeded"},
		"I/O deadline":            {&net.OpError{Op: "secret", Err: os.ErrDeadlineExceeded}, codes.DeadlineExceeded, "deadline exceeded"},
		"declared after deadline": {errors.Join(context.DeadlineExceeded, &shop.Denied{}), codes.PermissionDenied, "not allowed"},
		"own status":              {status.Error(codes.Internal, "mine"), codes.Internal, "mine"},
		"own status, wrapped":     {fmt.Errorf("secret: %w", status.Error(codes.Aborted, "mine")), codes.Aborted, "mine"},
		"own Connect error":       {connect.NewError(connect.CodeAborted, errors.New("mine")), codes.Aborted, "mine"},
		"Connect around a Wrap":   {connect.NewError(connect.CodeAborted, errwire.Wrap(io.EOF, "secret")), codes.Aborted, "aborted"},
		"Connect around received": {connect.NewError(connect.CodeAborted, upstream), codes.Aborted, "aborted"},
		"Connect around declared": {connect.NewError(connect.CodeUnknown, recalled()), codes.NotFound, "batch b7 was recalled"},
		"received":                {upstream, codes.Internal, "internal error"},
		"received, unmarked":      {unmarked, codes.Internal, "internal error"},
		"received, marked late":   {errwire.FromError(fmt.Errorf("secret: %w", status.Error(codes.NotFound, "secret"))), codes.Internal, "internal error"},
		"received, by errors.As":  {taken, codes.Internal, "internal error"},
		"received, in a library":  {copied(codes.NotFound, "secret"), codes.Internal, "internal error"},
		"received, quoted":        {copied(codes.Aborted, "it said secret"), codes.Aborted, "aborted"},
		"received, reworded":      {copied(codes.Aborted, "mine"), codes.Aborted, "mine"},
		"received outage":         {errwire.FromError(status.Error(codes.Unavailable, "secret")), codes.Unavailable, "unavailable"},
		"received, translated":    {fmt.Errorf("%w: %w", &shop.Denied{}, upstream), codes.PermissionDenied, "not allowed"},
		"embedded":                {embedding{&shop.Denied{}, errors.New("secret")}, codes.PermissionDenied, "not allowed"},
		"self-contained":          {fmt.Errorf("secret: %w", &standalone.Moved{Shelf: 3}), codes.NotFound, "moved to 3"},
		"self-contained client":   {standalone.FromStandaloneError((&standalone.Moved{}).GRPCStatus().Err()), codes.Internal, "internal error"},
		"nil pointer":             {(*brokenError)(nil), codes.Unknown, "unknown error"},
		"nil declared error":      {(*shop.SoldOut)(nil), codes.NotFound, "only 0 left"},
		"cycle":                   {loop{}, codes.Unknown, "unknown error"},
	} {
		t.Run(name, func(t *testing.T) {
			err := hop(errwire.Options{}, c.err)
			wantStatus(t, err, c.code, c.message)
			wantTexts(t, onWire(err), nil, []string{"secret", "_test.go"})
		})
	}
}

func TestOwnStatusGoesOutAsItIs(t *testing.T) {
	own, _ := status.New(codes.Code(42), " mine ").WithDetails(&errdetails.Help{}, &errdetails.ErrorInfo{Reason: "R"})
	for _, options := range []errwire.Options{{}, internal} {
		if sent := answer(options, own.Err()); !proto.Equal(sent, own.Proto()) {
			t.Errorf("sent %v", sent)
		}
	}
	debug, _ := status.New(codes.Aborted, "mine").WithDetails(&errdetails.DebugInfo{Detail: "secret"})
	wantTexts(t, onWire(hop(errwire.Options{}, debug.Err())), []string{"mine"}, []string{"secret"})
}

func TestNestedStatusOfAnUpstreamIsWithheld(t *testing.T) {
	st, _ := status.New(codes.Aborted, "batch failed").WithDetails(answer(internal, recalled()))
	err := hop(errwire.Options{Relay: errwire.Relay{All: true}}, errwire.FromError(st.Err()))
	wantTexts(t, onWire(err), []string{"batch failed"}, []string{"secret"})
}

func TestEmptyErrorInfoIsNoIdentity(t *testing.T) {
	st, _ := status.New(codes.Internal, "secret").WithDetails(&errdetails.ErrorInfo{})
	sent := answer(errwire.Options{Relay: errwire.Relay{All: true}}, errwire.FromError(st.Err()))
	wantEqual(t, "message", sent.Message, "internal error")
	wantEqual(t, "details", len(sent.Details), 0)
}

func TestCockroachLinksAreNeverRelayed(t *testing.T) {
	st, _ := status.New(codes.NotFound, "gone").WithDetails(&errwirev1.Envelope{
		Strings: []string{"gone", "CockroachError", "secret hint"},
		Nodes: []*errwirev1.Node{
			{Text: 1, PublicText: new(uint32(1)), Code: uint32(codes.NotFound), Cause: 1},
			{Name: 2, Hints: []uint32{3}},
		},
	})
	wantTexts(t, onWire(hop(internal, st.Err())), []string{"secret hint"}, nil)
	err := hop(errwire.Options{Relay: errwire.Relay{All: true}}, st.Err())
	wantStatus(t, err, codes.NotFound, "gone")
	wantTexts(t, onWire(err), nil, []string{"secret"})
}

func TestGatewayWithoutClientInterceptors(t *testing.T) {
	upstream := serveConnect(t, quiet(internal), failWith(recalled()))
	bare := serveConnect(t, quiet(errwire.Options{}), failWith(connect.NewError(connect.CodeNotFound, errors.New("secret"))))
	closed, _ := net.Listen("tcp", "127.0.0.1:0")
	closed.Close()
	down := closed.Addr().String()
	for name, c := range map[string]struct {
		err  error
		code codes.Code
	}{
		"grpc-go":                 {buy(dial(t, upstream)), codes.Internal},
		"grpc-go, down":           {buy(dial(t, down)), codes.Unavailable},
		"connect-go":              {buyWithConnect(t, upstream), codes.Internal},
		"connect-go, no envelope": {buyWithConnect(t, bare), codes.Internal},
		"connect-go, down":        {buyWithConnect(t, down), codes.Unavailable},
	} {
		t.Run(name, func(t *testing.T) {
			err := hop(errwire.Options{}, c.err)
			wantEqual(t, "code", status.Code(err), c.code)
			wantTexts(t, onWire(err), nil, []string{"secret", "127.0.0.1"})
		})
	}
}

func TestForwardedTrailersCarryNoEnvelope(t *testing.T) {
	upstream := dial(t, serveGRPC(t, quiet(internal), failWith(recalled())), withErrwire...)
	gateway := serveGRPC(t, quiet(errwire.Options{}), func(ctx context.Context) error {
		var trailer metadata.MD
		err := buy(upstream, grpc.Trailer(&trailer))
		return errors.Join(err, grpc.SetTrailer(ctx, trailer))
	})
	var trailer metadata.MD
	wantStatus(t, buy(dial(t, gateway), grpc.Trailer(&trailer)), codes.Internal, "internal error")
	wantTexts(t, fmt.Sprint(trailer), nil, []string{"secret"})
}

func TestRetryDelay(t *testing.T) {
	const key = "grpc-retry-pushback-ms"
	busy := &shop.Busy{Waiting: 4}
	for name, c := range map[string]struct {
		handle handler
		want   string
	}{
		"declared":       {failWith(busy), "[1500]"},
		"added":          {failWith(errwire.Wrap(busy, "", errwire.WithRetryAfter(1200*time.Microsecond))), "[2]"},
		"self-contained": {failWith(&standalone.Moved{}), "[0]"},
		"received":       {failWith(hop(internal, busy)), "[]"},
		"the handler's own": {func(ctx context.Context) error {
			if info, ok := connect.CallInfoForHandlerContext(ctx); ok {
				info.ResponseTrailer().Set(key, "-1")
				return busy
			}
			return errors.Join(busy, grpc.SetTrailer(ctx, metadata.Pairs(key, "-1")))
		}, "[-1]"},
	} {
		for _, address := range []string{serveGRPC(t, quiet(internal), c.handle), serveConnect(t, quiet(internal), c.handle)} {
			var trailer metadata.MD
			_, ok := errwire.RetryAfter(buy(dial(t, address, withErrwire...), grpc.Trailer(&trailer)))
			wantEqual(t, name+": has a RetryInfo", ok, true)
			wantEqual(t, name, fmt.Sprint(trailer[key]), c.want)
		}
	}
	err := buyWithConnect(t, serveConnect(t, quiet(errwire.Options{}), failWith(busy)))
	sent, _ := errors.AsType[*connect.Error](err)
	wantEqual(t, "Retry-After", sent.Meta().Get("Retry-After"), "2")
	wantEqual(t, "user message", errwire.UserMessage(err), "4 people are ahead of you.")
}

func TestConnectErrorKeepsItsOwnMetadata(t *testing.T) {
	own := connect.NewError(connect.CodeUnauthenticated, errors.New("log in"))
	own.Meta().Set("WWW-Authenticate", "Bearer")
	upstream := buyWithConnect(t, serveConnect(t, quiet(errwire.Options{}), failWith(own)))
	relayed := buyWithConnect(t, serveConnect(t, quiet(internal), failWith(upstream)))
	for err, want := range map[error]string{upstream: "Bearer", relayed: ""} {
		sent, _ := errors.AsType[*connect.Error](err)
		wantEqual(t, "WWW-Authenticate", sent.Meta().Get("WWW-Authenticate"), want)
	}
}

func TestRequestID(t *testing.T) {
	var failure errwire.Failure
	var whole error
	id := "req\n" + strings.Repeat("7", 500)
	options := errwire.Options{
		RequestID: func(context.Context) string { return id },
		OnError:   func(_ context.Context, err error, f errwire.Failure) { whole, failure = err, f },
	}
	err := errwire.Wrap(&shop.Denied{}, "", errwire.WithDetails(&errdetails.RequestInfo{RequestId: "older"}, &errdetails.Help{}))
	sent := answer(options, err)
	wantEqual(t, "details", fmt.Sprint(typesIn(sent)), "[google.rpc.ErrorInfo google.rpc.Help google.rpc.RequestInfo]")
	wantEqual(t, "error", whole, err)
	wantEqual(t, "failure", failure, errwire.Failure{
		Method: "/shop.Shop/Buy", Code: codes.PermissionDenied, Message: "not allowed", RequestID: `req\n` + strings.Repeat("7", 123),
	})
	id = ""
	sent = answer(options, err)
	wantEqual(t, "the length of a random id", len(failure.RequestID), 16)
	wantTexts(t, sent.String(), []string{failure.RequestID}, nil)
}

func TestCallFromGRPCGateway(t *testing.T) {
	err := errwire.Wrap(recalled(), "", errwire.WithDetails(&shop.Request{}, &errdetails.Help{}))
	client := dial(t, serveGRPC(t, quiet(internal), failWith(err)))
	_, err = client.Buy(metadata.AppendToOutgoingContext(t.Context(), "x-forwarded-host", "example.com"), &shop.Request{})
	wantStatus(t, err, codes.NotFound, "batch b7 was recalled")
	wantEqual(t, "details", fmt.Sprint(typesIn(status.Convert(err).Proto())), "[google.rpc.ErrorInfo google.rpc.Help]")
}

func TestNoEnvelope(t *testing.T) {
	wantEqual(t, "details", fmt.Sprint(typesIn(answer(errwire.Options{NoEnvelope: true}, recalled()))), "[google.rpc.ErrorInfo]")
}

func TestTheStricterOfTwoInterceptorsWins(t *testing.T) {
	for _, pair := range [][2]errwire.Options{{internal, {}}, {{}, internal}} {
		err := hop(pair[1], intercept(errwire.UnaryServerInterceptor(pair[0]), recalled()))
		wantTexts(t, onWire(err), []string{"RECALLED"}, []string{"secret"})
	}
}
