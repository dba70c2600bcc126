// Package errwireconnect is package errwire for connect-go, over each of its protocols.
package errwireconnect

import (
	"context"
	"errors"
	"io"
	"math"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"errwire"
	"errwire/internal/adapter"

	"connectrpc.com/connect"
	spb "google.golang.org/genproto/googleapis/rpc/status"
	"google.golang.org/protobuf/types/known/anypb"
)

func init() {
	adapter.Read = read
}

// ServerInterceptor sends what the audience may see of each error that a handler returns. A
// *connect.Error that a handler wrote goes out with its text, unless it wraps a declared error, an
// [errwire.Wrap], a received error or a network error.
func ServerInterceptor(options errwire.Options) connect.Interceptor {
	return server{adapter.NewResponder(options)}
}

// ClientInterceptor applies [FromError] to every call of a client. List it first, so that it sees
// the errors of later interceptors.
func ClientInterceptor() connect.Interceptor {
	return client{}
}

// FromError is [errwire.FromError] for the error of a Connect call. [errors.As] still finds the
// *connect.Error in the result.
func FromError(err error) error {
	return errwire.FromError(err)
}

func read(err error) (adapter.Error, bool) {
	e, ok := err.(*connect.Error)
	if !ok || e == nil {
		return adapter.Error{}, false
	}
	st := &spb.Status{Code: int32(e.Code()), Message: e.Message()}
	for _, detail := range e.Details() {
		st.Details = append(st.Details, &anypb.Any{TypeUrl: "type.googleapis.com/" + detail.Type(), Value: detail.Bytes()})
	}
	// Meta writes to an error that has none, and goroutines may share this one.
	own := *e
	return adapter.Error{Status: st, Received: connect.IsWireError(e), Trailer: lowerCased(own.Meta())}, true
}

func lowerCased(header http.Header) map[string][]string {
	lower := make(map[string][]string, len(header))
	for name, values := range header {
		lower[strings.ToLower(name)] = values
	}
	return lower
}

type server struct{ adapter.Responder }

func (s server) WrapUnary(next connect.UnaryFunc) connect.UnaryFunc {
	return func(ctx context.Context, request connect.AnyRequest) (connect.AnyResponse, error) {
		response, err := next(ctx, request)
		if err == nil || request.Spec().IsClient || connect.IsNotModifiedError(err) && request.HTTPMethod() == http.MethodGet {
			return response, err
		}
		var trailer http.Header
		if info, ok := connect.CallInfoForHandlerContext(ctx); ok {
			trailer = info.ResponseTrailer()
		}
		return nil, s.answer(ctx, request.Spec(), request.Peer(), request.Header(), trailer, err)
	}
}

func (s server) WrapStreamingHandler(next connect.StreamingHandlerFunc) connect.StreamingHandlerFunc {
	return func(ctx context.Context, conn connect.StreamingHandlerConn) error {
		if err := next(ctx, conn); err != nil {
			return s.answer(ctx, conn.Spec(), conn.Peer(), conn.RequestHeader(), conn.ResponseTrailer(), err)
		}
		return nil
	}
}

func (server) WrapStreamingClient(next connect.StreamingClientFunc) connect.StreamingClientFunc {
	return next
}

func (s server) answer(ctx context.Context, spec connect.Spec, peer connect.Peer, header, trailer http.Header, err error) error {
	inBody := peer.Protocol == connect.ProtocolConnect
	answer := s.Answer(ctx, adapter.Call{Method: spec.Procedure, Header: header.Values, Trailer: lowerCased(trailer), InBody: inBody}, err)

	sent := connect.NewError(connect.Code(answer.Status.Code), answer.Err)
	for _, packed := range answer.Status.Details {
		detail, _ := connect.NewErrorDetail(packed) // It cannot fail for an Any.
		sent.AddDetail(detail)
	}
	meta := sent.Meta()
	for name, values := range answer.Trailer {
		meta[http.CanonicalHeaderKey(name)] = slices.Clone(values)
	}
	if !inBody && answer.Pushback != "" {
		meta.Set("Grpc-Retry-Pushback-Ms", answer.Pushback)
	}
	if inBody && answer.RetryAfter != nil && meta.Get("Retry-After")+trailer.Get("Retry-After") == "" {
		meta.Set("Retry-After", strconv.FormatFloat(math.Ceil(answer.RetryAfter.Seconds()), 'f', 0, 64))
	}
	return sent
}

type client struct{}

func (client) WrapUnary(next connect.UnaryFunc) connect.UnaryFunc {
	return func(ctx context.Context, request connect.AnyRequest) (connect.AnyResponse, error) {
		response, err := next(ctx, request)
		if err != nil && request.Spec().IsClient {
			err = FromError(err)
		}
		return response, err
	}
}

func (client) WrapStreamingClient(next connect.StreamingClientFunc) connect.StreamingClientFunc {
	return func(ctx context.Context, spec connect.Spec) connect.StreamingClientConn {
		return clientConn{next(ctx, spec)}
	}
}

func (client) WrapStreamingHandler(next connect.StreamingHandlerFunc) connect.StreamingHandlerFunc {
	return next
}

type clientConn struct{ connect.StreamingClientConn }

func (c clientConn) Send(m any) error     { return unlessEOF(c.StreamingClientConn.Send(m)) }
func (c clientConn) Receive(m any) error  { return unlessEOF(c.StreamingClientConn.Receive(m)) }
func (c clientConn) CloseRequest() error  { return unlessEOF(c.StreamingClientConn.CloseRequest()) }
func (c clientConn) CloseResponse() error { return unlessEOF(c.StreamingClientConn.CloseResponse()) }

// unlessEOF leaves the end of a stream alone, which Connect gives as an error with a code.
func unlessEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return err
	}
	return FromError(err)
}
