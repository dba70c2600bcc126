package errwire

import (
	"slices"
	"strings"
	"time"

	"errwire/internal/fields"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
)

// An Identity is what an error is, in any process, as in google.rpc.ErrorInfo.
type Identity struct {
	Domain, Reason string
}

// A Declaration is what a .proto file says of one error, with all that it inherits. It is for
// generated code.
type Declaration struct {
	Identity
	// Also holds the aliases and the ancestors, which the error matches too.
	Also       []Identity
	Code       codes.Code
	HTTPStatus uint32
	// RetryAfterMs is nil if the error says nothing of retries.
	RetryAfterMs *uint32
	// In Message and UserMessage, texts and the names of fields take turns.
	Message, UserMessage []string
}

// A declared error is one that was generated for this package.
type declared interface {
	ErrwireDeclaration() (*Declaration, proto.Message)
}

// Text returns the message of the error with these fields. For a received one it is the sender's.
func (d *Declaration) Text(m proto.Message) string {
	if n := senderOf(m); n != nil {
		return n.message()
	}
	// Without interceptors grpc-go sends a wrapped error's whole text, so a long one has to fit.
	if text := fill(d.Message, m); len(text) <= 256 {
		return text
	}
	return d.Status(m).Message()
}

// Status returns what a server without interceptors sends for the error with these fields.
func (d *Declaration) Status(m proto.Message) *status.Status {
	st, _ := statusWriter{}.fit(d.node(m), trailerBudget)
	return status.FromProto(st)
}

// ReadFields sets the fields of m that an ErrorInfo's metadata holds. It is for generated code.
func ReadFields[M proto.Message](m M, metadata map[string]string) M {
	return fields.Read(m, metadata)
}

// AsAncestor gives ancestor the fields that it shares with child. It is for generated code.
func AsAncestor[M proto.Message](ancestor M, child proto.Message) M {
	if n := senderOf(child); n != nil {
		rememberSender(ancestor, n)
	}
	return fields.Read(ancestor, fields.Metadata(child))
}

func (d *Declaration) node(m proto.Message) *node {
	c := newClaim(d.Identity, fields.Metadata(m))
	c.also = slices.Clip(d.Also)
	text := fill(d.Message, m)
	n := &node{text: text, public: text, hasPublic: true, code: d.Code, httpStatus: d.HTTPStatus, claims: []claim{c}}
	if len(d.UserMessage) > 0 {
		n.attach(pack(&errdetails.LocalizedMessage{Locale: "en-US", Message: fill(d.UserMessage, m)})...)
	}
	if d.RetryAfterMs != nil {
		n.setRetryAfter(time.Duration(*d.RetryAfterMs) * time.Millisecond)
	}
	return n
}

func fill(template []string, m proto.Message) string {
	var text strings.Builder
	for i, part := range template {
		if i%2 == 1 {
			part = fields.Text(m, protoreflect.Name(part))
		}
		text.WriteString(part)
	}
	return text.String()
}
