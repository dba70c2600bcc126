// Package standalone is the rest of what protoc-gen-errwire copies into a file that is generated
// without its runtime option. The same rules hold as in package fields. Nothing imports it.
package standalone

import (
	"context"
	"sync"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"
)

// FromError returns the error of a call in a form that errors.Is and errors.As match
// with the declared errors of every package in the program. Its text and status stay the same.
// Any other error, and nil, is returned as it is.
func FromError(err error) error {
	st, _ := status.FromError(err)
	for _, detail := range st.Proto().GetDetails() {
		info := &errdetails.ErrorInfo{}
		if detail.UnmarshalTo(info) != nil {
			continue
		}
		for _, decoder := range Decoders() {
			if declared := decoder.ErrwireDecode(info); declared != nil {
				err = &Received{err, declared, st}
			}
		}
		break
	}
	return err
}

// UnaryInterceptor applies FromError to every unary call of a client.
// Pass it to grpc.WithChainUnaryInterceptor.
func UnaryInterceptor(ctx context.Context, method string, req, reply any, cc *grpc.ClientConn, invoker grpc.UnaryInvoker, opts ...grpc.CallOption) error {
	return FromError(invoker(ctx, method, req, reply, cc, opts...))
}

// StreamInterceptor applies FromError to every stream of a client.
// Pass it to grpc.WithChainStreamInterceptor.
func StreamInterceptor(ctx context.Context, desc *grpc.StreamDesc, cc *grpc.ClientConn, method string, streamer grpc.Streamer, opts ...grpc.CallOption) (grpc.ClientStream, error) {
	stream, err := streamer(ctx, desc, cc, method, opts...)
	if err != nil {
		return nil, FromError(err)
	}
	return Stream{stream}, nil
}

// Stream converts the error that ends a stream.
type Stream struct{ grpc.ClientStream }

func (s Stream) RecvMsg(m any) error {
	return FromError(s.ClientStream.RecvMsg(m))
}

// Received joins a call's error and the declared error that it stands for.
type Received struct {
	original error
	declared error
	status   *status.Status
}

func (r *Received) Error() string              { return r.original.Error() }
func (r *Received) GRPCStatus() *status.Status { return r.status }
func (r *Received) Unwrap() []error            { return []error{r.original, r.declared} }

// Decoder is a message that declares an error.
type Decoder interface {
	ErrwireDecode(*errdetails.ErrorInfo) error
}

// Decoders finds the program's declared errors among its protobuf messages.
var Decoders = sync.OnceValue(func() (decoders []Decoder) {
	var types []protoreflect.MessageType
	protoregistry.GlobalTypes.RangeMessages(func(t protoreflect.MessageType) bool {
		types = append(types, t)
		return true
	})
	for _, t := range types {
		if decoder, ok := t.Zero().Interface().(Decoder); ok {
			decoders = append(decoders, decoder)
		}
	}
	return decoders
})
