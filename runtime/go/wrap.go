package errwire

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/anypb"
)

const stackDepth = 16

// Wrap adds text to err, as fmt.Errorf("text: %w", err) does, and records its caller. The innermost
// Wrap of a chain records a whole stack. Both are for internal callers and for the log; what the
// options add is public. An empty text leaves the message as it is. Wrap returns nil if err is nil.
func Wrap(err error, text string, options ...WrapOption) error {
	if err == nil {
		return nil
	}
	w := &wrapped{text: text, err: err}
	var stack [stackDepth]uintptr
	depth := stackDepth
	if _, stacked := err.(*wrapped); stacked {
		depth = 1
	}
	w.stack = slices.Clone(stack[:runtime.Callers(2, stack[:depth])])
	for _, option := range options {
		option(w)
	}
	return w
}

// A WrapOption adds something for the caller to an error.
type WrapOption func(*wrapped)

// WithDetails adds typed details, such as an errdetails.BadRequest.
func WithDetails(details ...proto.Message) WrapOption {
	return func(w *wrapped) {
		for _, detail := range details {
			w.details = append(w.details, pack(detail)...)
		}
	}
}

// WithRetryAfter says how long to wait before trying again. It is sent as a RetryInfo, and as the
// trailer that a gRPC client's retry policy obeys.
func WithRetryAfter(delay time.Duration) WrapOption {
	return func(w *wrapped) { w.retryAfter = new(max(delay, 0)) }
}

type wrapped struct {
	text       string
	err        error
	stack      []uintptr
	details    []*anypb.Any
	retryAfter *time.Duration
}

func (w *wrapped) Error() string {
	var message strings.Builder
	var err error
	for ; w != nil; w, _ = err.(*wrapped) {
		if w.text != "" {
			message.WriteString(w.text)
			message.WriteString(": ")
		}
		err = w.err
	}
	message.WriteString(err.Error())
	return message.String()
}

func (w *wrapped) Unwrap() error                 { return w.err }
func (w *wrapped) Format(f fmt.State, verb rune) { formatError(f, verb, w) }
