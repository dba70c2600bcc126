// Package adapter joins package errwire and the transports that it must not import. A transport
// only carries: it says what a handler returned, and is told all that it is to send. The names
// of trailers are in lower case.
package adapter

import (
	"context"
	"time"

	spb "google.golang.org/genproto/googleapis/rpc/status"
)

// An Error is a transport's own error.
type Error struct {
	Status *spb.Status
	// Received is set if it is sure that a server sent it.
	Received bool
	// Trailer is what a handler has put on it.
	Trailer map[string][]string
}

// Read returns err as an Error if it is a transport's own, without unwrapping it. Package
// errwireconnect sets it while it is initialized.
var Read = func(error) (Error, bool) { return Error{}, false }

// A Call is what a transport knows of one that failed.
type Call struct {
	Method string
	// Header returns the values of a request header.
	Header func(name string) []string
	// Trailer is what the handler has set so far.
	Trailer map[string][]string
	// InBody is set if the error travels in the response's body, not in trailers.
	InBody bool
}

// An Answer is all that is to be sent.
type Answer struct {
	Status *spb.Status
	// Err has the status's message as its text, and unwraps to the handler's error.
	Err error
	// Trailer is that of the handler's own Error, if it returned one.
	Trailer map[string][]string
	// RetryAfter is the delay that this process set, if any.
	RetryAfter *time.Duration
	// Pushback is the value for grpc-retry-pushback-ms, or "" to leave that trailer alone.
	Pushback string
}

// A Responder answers the failed calls of one server.
type Responder interface {
	Answer(context.Context, Call, error) Answer
}

// NewResponder takes an errwire.Options. Package errwire sets it while it is initialized.
var NewResponder func(options any) Responder
