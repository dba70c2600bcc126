package errwire

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"errwire/internal/adapter"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	spb "google.golang.org/genproto/googleapis/rpc/status"
	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/anypb"
)

// clientText is how the statuses start that grpc-go's client makes by itself. They name hosts, and
// the one about a mismatch quotes all that the server sent.
var clientText = regexp.MustCompile(`^(connection error: desc = |last (connection|resolver) error: |name resolver error: |dns: |` +
	`latest balancer error: |error reading from server: |closing transport due to: |` +
	`unexpected HTTP status code received from server: |grpc-status-details-bin mismatch: )`)

// fromStatus takes an error that has a status and no mark of where it came from.
func (b *treeBuilder) fromStatus(err error, e adapter.Error, depth int) *node {
	st := e.Status
	if inner, ok := errors.Unwrap(err).(*answered); ok {
		return inner.view
	}
	// No handler writes an envelope.
	if e.Received || slices.ContainsFunc(st.Details, isEnvelope) || clientText.MatchString(st.Message) {
		b.private++
		return readStatus(st)
	}
	n := &node{text: st.Message, public: st.Message, hasPublic: true, code: errorCode(st.Code, codes.Unknown)}
	if _, generated := err.(decoder); generated && slices.ContainsFunc(st.Details, isErrorInfo) {
		b.private++
		n.attach(st.Details...)
		n.claims[0].also = ancestorsOf(err)
		if info := firstDetail[errdetails.RetryInfo](n); info != nil {
			n.retryAfter = new(info.RetryDelay.AsDuration())
		}
		return b.withCause(n, err, depth)
	}

	upstream := upstreamOf(err)
	if proto.Equal(st, upstream) {
		// A client library's own type, around the error of its call.
		return b.fromForeign(err, depth)
	}
	for _, detail := range st.Details {
		if !slices.ContainsFunc(upstream.GetDetails(), func(theirs *anypb.Any) bool { return proto.Equal(detail, theirs) }) {
			n.attach(detail)
		}
	}
	if b.trailer == nil {
		b.trailer = e.Trailer
	}
	before := b.private
	causes := causesOf(err)
	b.link(n, causes, depth)
	b.plain = st

	copies := func(text string) bool { return text != "" && strings.Contains(n.text, text) }
	switch {
	case b.private == before:
		if n.cause != nil && n.cause.text == n.text && n.cause.isLeaf() && len(n.cause.frames) == 0 {
			n.cause = nil // connect.NewError(code, errors.New(text)) is one link.
		}
	case copies(upstream.GetMessage()) || slices.ContainsFunc(causes, func(cause error) bool { return copies(cause.Error()) }):
		// Text that was copied from a cause is as private as that cause, and an UNKNOWN around it hides no code.
		n.public, n.hasPublic = "", false
		n.text, n.mode = splitMessage(n.text, causes[0].Error())
		if n.code == codes.Unknown {
			n.code = codes.OK
		}
	}
	return n
}

// upstreamOf returns the status of the first call's error in the chain, or nil.
func upstreamOf(err error) *spb.Status {
	if r, ok := errors.AsType[*received](err); ok {
		return r.status.Proto()
	}
	return nil
}

// isFromGeneratedClient knows the errors of the client functions that are generated without the
// runtime option: each joins a call's error and the declared error that it stands for.
func isFromGeneratedClient(err error) bool {
	causes := causesOf(err)
	if len(causes) != 2 {
		return false
	}
	_, second := causes[1].(statusError)
	return second && causes[0].Error() == err.Error()
}

func isEnvelope(detail *anypb.Any) bool  { return typeName(detail) == envelopeType }
func isErrorInfo(detail *anypb.Any) bool { return typeName(detail) == errorInfoType }
