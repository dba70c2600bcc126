package errwire

import (
	"context"

	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"
)

// UnaryClientInterceptor applies [FromError] to every unary call of a client. Give it to each
// client that a server calls through: grpc-go has one type for a received status and a handler's
// own, so without it a server can tell only by an envelope.
func UnaryClientInterceptor() grpc.UnaryClientInterceptor {
	return func(ctx context.Context, method string, request, reply any, cc *grpc.ClientConn, invoke grpc.UnaryInvoker, options ...grpc.CallOption) error {
		return FromError(invoke(ctx, method, request, reply, cc, options...))
	}
}

// StreamClientInterceptor is [UnaryClientInterceptor] for the three kinds of streaming call.
func StreamClientInterceptor() grpc.StreamClientInterceptor {
	return func(ctx context.Context, desc *grpc.StreamDesc, cc *grpc.ClientConn, method string, open grpc.Streamer, options ...grpc.CallOption) (grpc.ClientStream, error) {
		stream, err := open(ctx, desc, cc, method, options...)
		if err != nil {
			return nil, FromError(err)
		}
		return clientStream{stream}, nil
	}
}

type clientStream struct{ grpc.ClientStream }

func (s clientStream) SendMsg(m any) error { return FromError(s.ClientStream.SendMsg(m)) }
func (s clientStream) RecvMsg(m any) error { return FromError(s.ClientStream.RecvMsg(m)) }

func (s clientStream) Header() (metadata.MD, error) {
	header, err := s.ClientStream.Header()
	return header, FromError(err)
}
