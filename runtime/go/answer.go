package errwire

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"time"

	"errwire/internal/adapter"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	spb "google.golang.org/genproto/googleapis/rpc/status"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/anypb"
)

func init() {
	adapter.NewResponder = func(options any) adapter.Responder { return &responder{Options: options.(Options)} }
}

// A caller may have chosen the id.
const maxRequestID = 128

// A responder decides all that leaves a server, whatever the transport.
type responder struct {
	Options
	unlisted unlistedErrors
}

// An answered error is what the interceptors return. It shows only what is sent, but an
// interceptor further out can unwrap it.
type answered struct {
	err       error
	view      *node
	status    *spb.Status
	requestID string
}

func (a *answered) Error() string              { return a.status.Message }
func (a *answered) Unwrap() error              { return a.err }
func (a *answered) GRPCStatus() *status.Status { return status.FromProto(a.status) }

// Answer returns what to send for err, and reports the failure.
func (r *responder) Answer(ctx context.Context, call adapter.Call, err error) adapter.Answer {
	// Without an envelope nothing marks an internal text as such, and a relaying hop would pass it on.
	toGateway := isFromGateway(call.Header)
	internal := r.audience(ctx) == Internal && !toGateway
	b := treeBuilder{withFrames: internal}
	whole := b.build(err, 0)
	a := &answered{err: err, view: whole, requestID: r.requestID(ctx, err)}
	if !internal {
		a.view = publicView(whole, r.Relay, func(detail *anypb.Any) bool {
			name := typeName(detail)
			return toGateway && !isStandard(name) || a.requestID != "" && name == requestInfoType
		})
	}
	visible := a.view.visible()

	answer := adapter.Answer{Err: a, Trailer: b.trailer}
	reserved := ownTrailersSize(call.Trailer) + ownTrailersSize(b.trailer)
	if at := slices.IndexFunc(visible, func(n *node) bool { return n.retryAfter != nil }); at >= 0 {
		answer.RetryAfter = visible[at].retryAfter
		// grpc-go cannot take a trailer back, and a client that gets two does not retry.
		if call.Trailer[pushbackKey] == nil && b.trailer[pushbackKey] == nil {
			answer.Pushback = pushback(*answer.RetryAfter)
			reserved += fieldSize(pushbackKey, len(answer.Pushback))
		}
	}

	// A status that a handler wrote, and returned with nothing around it, answers as without errwire.
	plain := b.plain != nil && whole.isLeaf()
	w := statusWriter{envelope: !r.NoEnvelope && !toGateway}
	if internal && !plain {
		w.whole, w.service = true, r.Service
	}
	// grpc-go sends a forwarded trailer unless the status has a detail.
	if a.requestID != "" || forwardsDetails(call.Trailer, plain) {
		w.pinned = pack(&errdetails.RequestInfo{RequestId: a.requestID})
	}
	budget := r.budget(call)
	if plain && w.pinned == nil && isFitToSend(b.plain, internal, budget-reserved) {
		a.status = b.plain
	} else if st, fits := w.fit(a.view, budget-reserved); fits || reserved == 0 {
		a.status = st
	} else {
		// The handler's trailers leave no room, so no shedding would mend it.
		a.status, _ = w.fit(a.view, min(budget, smallestBudget))
	}
	answer.Status = a.status

	r.unlisted.check(r.Throws, call.Method, visible)
	failure := Failure{call.Method, codes.Code(a.status.Code), a.status.Message, a.requestID}
	if r.OnError == nil {
		logFailure(ctx, err, whole, failure)
	} else {
		runHook("OnError", func() { r.OnError(ctx, err, failure) })
	}
	return answer
}

func (r *responder) budget(call adapter.Call) int {
	switch {
	case r.MaxBytes > 0:
		// An envelope within maxRecords bytes cannot hold more records than a reader takes.
		return min(r.MaxBytes, maxRecords)
	case call.InBody:
		return bodyBudget
	}
	return trailerBudget
}

func (r *responder) audience(ctx context.Context) (audience Audience) {
	if r.AudienceFunc == nil {
		return r.Audience
	}
	runHook("AudienceFunc", func() { audience = r.AudienceFunc(ctx) })
	return audience
}

func (r *responder) requestID(ctx context.Context, err error) (id string) {
	if r.RequestID == nil {
		if inner, ok := err.(*answered); ok {
			return inner.requestID
		}
		return ""
	}
	runHook("RequestID", func() { id = r.RequestID(ctx) })
	if id == "" {
		// It ties an answer to a log line and guards nothing.
		return fmt.Sprintf("%016x", rand.Uint64())
	}
	id = escape(id[:min(len(id), maxRequestID)])
	return strings.ToValidUTF8(id[:min(len(id), maxRequestID)], "")
}

func runHook(name string, hook func()) {
	defer func() {
		if failure := recover(); failure != nil {
			log.Printf("errwire: %s panicked: %s", name, escape(fmt.Sprint(failure)))
		}
	}()
	hook()
}

func isFitToSend(st *spb.Status, internal bool, room int) bool {
	return (internal || !slices.ContainsFunc(st.Details, func(d *anypb.Any) bool { return isPrivate(d, false) })) && trailerSize(st) <= room
}

// forwardsDetails reports whether the handler's trailers hold details that are not its own, as when
// it has copied those of an upstream call.
func forwardsDetails(trailer map[string][]string, plain bool) bool {
	return slices.ContainsFunc(trailer[detailsKey], func(value string) bool {
		return !plain || strings.Contains(value, envelopeType)
	})
}

// isFromGateway reports whether a request is grpc-gateway's, which answers 500 for a detail whose
// type it does not know. What shows is a Go client that adds x-forwarded-host and either passes on
// a header under its prefix or, unlike other proxies, adds no x-forwarded-proto.
func isFromGateway(header func(name string) []string) bool {
	has := func(name string) bool { return len(header(name)) > 0 }
	return has("x-forwarded-host") && strings.Contains(strings.Join(header("user-agent"), " "), "grpc-go/") &&
		(!has("x-forwarded-proto") || has("grpcgateway-user-agent") || has("grpcgateway-accept") || has("grpcgateway-content-type"))
}

// pushback is in whole milliseconds, and within what every client's timers take.
func pushback(delay time.Duration) string {
	delay = min(delay, math.MaxInt32*time.Millisecond)
	return strconv.FormatInt((delay + time.Millisecond - 1).Milliseconds(), 10)
}
