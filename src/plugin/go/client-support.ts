// The Go code that is the same in every generated file. `p` starts the name of each helper.

export const CLIENT_IMPORTS: readonly string[] = [
  "context",
  "sync",
  "google.golang.org/genproto/googleapis/rpc/errdetails",
  "google.golang.org/grpc",
  "google.golang.org/grpc/status",
  "google.golang.org/protobuf/reflect/protoreflect",
  "google.golang.org/protobuf/reflect/protoregistry",
];

/** What turns a received status into errors. */
export function goClientSupport(
  p: string,
  names: Record<"fromError" | "unary" | "stream", string>,
): string[] {
  return `// ${names.fromError} returns the error of a call in a form that errors.Is and errors.As match
// with the declared errors of every package in the program. Its text and status stay the same.
// Any other error, and nil, is returned as it is.
func ${names.fromError}(err error) error {
	st, _ := status.FromError(err)
	for _, detail := range st.Proto().GetDetails() {
		info := &errdetails.ErrorInfo{}
		if detail.UnmarshalTo(info) != nil {
			continue
		}
		for _, decoder := range ${p}Decoders() {
			if declared := decoder.ErrwireDecode(info); declared != nil {
				err = &${p}Received{err, declared, st}
			}
		}
		break
	}
	return err
}

// ${names.unary} applies ${names.fromError} to every unary call of a client.
// Pass it to grpc.WithChainUnaryInterceptor.
func ${names.unary}(ctx context.Context, method string, req, reply any, cc *grpc.ClientConn, invoker grpc.UnaryInvoker, opts ...grpc.CallOption) error {
	return ${names.fromError}(invoker(ctx, method, req, reply, cc, opts...))
}

// ${names.stream} applies ${names.fromError} to every stream of a client.
// Pass it to grpc.WithChainStreamInterceptor.
func ${names.stream}(ctx context.Context, desc *grpc.StreamDesc, cc *grpc.ClientConn, method string, streamer grpc.Streamer, opts ...grpc.CallOption) (grpc.ClientStream, error) {
	stream, err := streamer(ctx, desc, cc, method, opts...)
	if err != nil {
		return nil, ${names.fromError}(err)
	}
	return ${p}Stream{stream}, nil
}

type ${p}Stream struct{ grpc.ClientStream }

func (s ${p}Stream) RecvMsg(m any) error {
	return ${names.fromError}(s.ClientStream.RecvMsg(m))
}

type ${p}Received struct {
	original error
	declared error
	status   *status.Status
}

func (r *${p}Received) Error() string              { return r.original.Error() }
func (r *${p}Received) GRPCStatus() *status.Status { return r.status }
func (r *${p}Received) Unwrap() []error            { return []error{r.original, r.declared} }

type ${p}Decoder interface {
	ErrwireDecode(*errdetails.ErrorInfo) error
}

// ${p}Decoders finds the program's declared errors among its protobuf messages.
var ${p}Decoders = sync.OnceValue(func() (decoders []${p}Decoder) {
	var types []protoreflect.MessageType
	protoregistry.GlobalTypes.RangeMessages(func(t protoreflect.MessageType) bool {
		types = append(types, t)
		return true
	})
	for _, t := range types {
		if decoder, ok := t.Zero().Interface().(${p}Decoder); ok {
			decoders = append(decoders, decoder)
		}
	}
	return decoders
})`.split("\n");
}
