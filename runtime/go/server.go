package errwire

import (
	"context"

	"errwire/internal/adapter"

	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"
)

// UnaryServerInterceptor sends what the audience may see of each error that a handler returns.
// Interceptors that are listed before it see what was sent, and those after it are served as
// handlers are. It does not recover panics.
func UnaryServerInterceptor(options Options) grpc.UnaryServerInterceptor {
	r := &responder{Options: options}
	return func(ctx context.Context, request any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
		response, err := handler(ctx, request)
		if err != nil {
			err = r.answerGRPC(ctx, info.FullMethod, err)
		}
		return response, err
	}
}

// StreamServerInterceptor is [UnaryServerInterceptor] for the three kinds of streaming call.
func StreamServerInterceptor(options Options) grpc.StreamServerInterceptor {
	r := &responder{Options: options}
	return func(server any, stream grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
		err := handler(server, stream)
		if err != nil {
			err = r.answerGRPC(stream.Context(), info.FullMethod, err)
		}
		return err
	}
}

func (r *responder) answerGRPC(ctx context.Context, method string, err error) error {
	call := adapter.Call{Method: method, Header: func(name string) []string {
		return metadata.ValueFromIncomingContext(ctx, name)
	}}
	// grpc-go's own stream shows what the handler has set, so a successful call needs no wrapper.
	if stream, ok := grpc.ServerTransportStreamFromContext(ctx).(interface{ Trailer() metadata.MD }); ok {
		call.Trailer = stream.Trailer()
	}
	answer := r.Answer(ctx, call, err)
	if answer.Pushback != "" {
		// It fails only when the call has ended.
		_ = grpc.SetTrailer(ctx, metadata.Pairs(pushbackKey, answer.Pushback))
	}
	return answer.Err
}
