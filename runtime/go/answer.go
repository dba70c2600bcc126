package errwire

import (
	"cmp"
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
	adapter.NewResponder = func(options any) adapter.Responder { return newResponder(options.(Options)) }
}

// A caller may have chosen the id.
const maxRequestID = 128

// A responder decides all that leaves a server, whatever the transport.
type responder struct {
	Options
	unlisted unlistedErrors
}

func newResponder(options Options) *responder {
	return &responder{Options: options}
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
	internal := r.audience(ctx) == Internal && !call.FromGateway
	b := treeBuilder{withFrames: internal}
	whole := b.build(err, 0)
	a := &answered{err: err, view: whole, requestID: r.requestID(ctx, err)}
	if !internal {
		a.view = publicView(whole, r.Relay)
	}
	visible := a.view.visible()

	answer := adapter.Answer{Err: a, Trailer: b.trailer}
	reserved := ownTrailersSize(call.Trailer) + ownTrailersSize(b.trailer)
	if at := slices.IndexFunc(visible, func(n *node) bool { return n.retryAfter != nil }); at >= 0 {
		answer.RetryAfter = visible[at].retryAfter
		if !hasKey(call.Trailer, pushbackKey) && !hasKey(b.trailer, pushbackKey) {
			answer.Pushback = pushback(*answer.RetryAfter)
			reserved += fieldSize(pushbackKey, len(answer.Pushback))
		}
	}
	budget := trailerBudget
	if call.InBody {
		budget = bodyBudget
	}
	// An envelope within maxRecords bytes cannot hold more records than a reader takes.
	budget = min(cmp.Or(max(r.MaxBytes, 0), budget), maxRecords)

	// A status that a handler wrote, and returned with nothing around it, answers as without errwire.
	plain := b.plain != nil && len(whole.edges()) == 0
	w := statusWriter{envelope: !r.NoEnvelope && !call.FromGateway, whole: internal && !plain}
	if w.whole {
		w.service = r.Service
	}
	if a.requestID != "" {
		w.pinned = pack(&errdetails.RequestInfo{RequestId: a.requestID})
		if !internal {
			for _, n := range visible {
				n.details = slices.DeleteFunc(n.details, func(d *anypb.Any) bool { return typeName(d) == requestInfoType })
			}
		}
	} else if forwardsDetails(call.Trailer, plain) {
		// grpc-go sends that trailer unless the status has a detail.
		w.pinned = pack(&errdetails.RequestInfo{})
	}

	if plain && w.pinned == nil && isFitToSend(b.plain.Status, internal, budget-reserved) {
		a.status = b.plain.Status
	} else if st, fits := w.fit(a.view, budget-reserved); fits || reserved == 0 {
		a.status = st
	} else {
		// The handler's trailers leave no room, so no shedding would mend it.
		a.status, _ = w.fit(a.view, min(budget, smallestBudget))
	}
	answer.Status = a.status

	failure := Failure{call.Method, codes.Code(a.status.Code), a.status.Message, a.requestID}
	r.unlisted.check(r.Throws, call.Method, firstClaim(visible))
	if r.OnError == nil {
		logFailure(ctx, err, whole, failure)
	} else {
		runHook("OnError", func() { r.OnError(ctx, err, failure) })
	}
	return answer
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

func hasKey(trailer map[string][]string, key string) bool {
	for name := range trailer {
		if strings.EqualFold(name, key) {
			return true
		}
	}
	return false
}

// pushback is in whole milliseconds, and within what every client's timers take.
func pushback(delay time.Duration) string {
	delay = min(delay, math.MaxInt32*time.Millisecond)
	return strconv.FormatInt((delay + time.Millisecond - 1).Milliseconds(), 10)
}
