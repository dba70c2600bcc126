// Package errwire makes an error mean the same thing in another process, whether that runs Go,
// Python or Node.
//
// Errors are declared in .proto files, and protoc-gen-errwire makes their structs errors. A server
// installs [UnaryServerInterceptor] and [StreamServerInterceptor], and its handlers return errors as
// usual. A client installs [UnaryClientInterceptor] and [StreamClientInterceptor], and asks with
// [errors.Is] and [errors.As]. Package errwireconnect has the same for connect-go.
//
// A server is public unless its [Options] say otherwise. Its callers get declared errors and the
// statuses that its handlers wrote, and no wrapping text, stack frame or other service's error. An
// internal caller gets the whole chain, which [Format] prints as one trace.
package errwire
