package errwire

import (
	"context"

	"google.golang.org/grpc/codes"
)

// An Audience is who reads a server's errors.
type Audience int

const (
	// Public callers get codes, details, declared errors and the statuses that handlers wrote.
	Public Audience = iota
	// Internal callers also get frames, wrapping texts, other errors' texts and received errors.
	Internal
)

// Options configure a server's interceptors. The zero value is a public server that relays nothing.
// A function among them that panics is logged, and changes nothing for the caller.
type Options struct {
	Audience Audience
	// AudienceFunc chooses the audience for each failed call, in place of Audience. Decide by
	// something that a caller cannot forge, such as its client certificate.
	AudienceFunc func(context.Context) Audience
	// Relay lists the errors of other services that public callers may see.
	Relay Relay
	// Service is the name that internal callers see above this server's frames.
	Service string
	// RequestID gives each failure a RequestInfo, with the id that the log has too. For "" the id is random.
	RequestID func(context.Context) string
	// OnError gets each failure once, with the whole error. The default writes to the standard
	// logger each UNKNOWN, INTERNAL and DATA_LOSS, and each error whose text was withheld.
	OnError func(ctx context.Context, err error, failure Failure)
	// Throws holds each method's declared errors, as the generated <Service>Errors does. One that
	// leaves a method which does not list it is logged once, and still sent. A method that is no
	// key is not checked.
	Throws map[string][]error
	// MaxBytes is the most that an error may take, up to 250,000. Its least useful parts are left
	// out to fit. The default is 4,096 in trailers, and 65,536 in the body of Connect's own protocol.
	MaxBytes int
	// NoEnvelope sends only the standard details, for a gateway that prints them as JSON. Then only
	// the first identity travels. A call from grpc-gateway is recognised without it.
	NoEnvelope bool
}

// A Failure is what OnError learns of a call that failed.
type Failure struct {
	// Method is such as "/shop.v1.ShopService/Buy".
	Method string
	// Code and Message are what the caller got, or would have if it was still there.
	Code    codes.Code
	Message string
	// RequestID is empty without the option of that name.
	RequestID string
}
