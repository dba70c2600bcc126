package errwire

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"reflect"
	"slices"
	"strings"

	"errwire/internal/adapter"

	spb "google.golang.org/genproto/googleapis/rpc/status"
	"google.golang.org/grpc/codes"
)

// maxWorded is how deep other libraries' links are asked for their text. Some build it anew from
// all that is below them, so asking each would take cubic time.
const maxWorded = 100

// A treeBuilder turns a Go error into nodes. It sees what errors.Is sees.
type treeBuilder struct {
	withFrames bool

	links   int
	private int                 // links so far whose text is not for public callers to read in a copy
	plain   *spb.Status         // the last status that a handler wrote
	trailer map[string][]string // that of the first such status
}

func (b *treeBuilder) build(err error, depth int) (n *node) {
	defer func() {
		// A nil pointer in an error is the usual reason. fmt survives it too.
		if recover() != nil {
			n = &node{text: fmt.Sprint(err), name: nameOf(err), truncated: true}
		}
	}()
	if b.links++; b.links > maxLinks {
		return &node{truncated: true}
	}
	switch e := err.(type) {
	case *wrapped:
		b.private++
		return b.fromWrapped(e, depth)
	case *received:
		b.private++
		return aroundCarrier(e)
	case *answered:
		return e.view
	case declared:
		b.private++
		d, m := e.ErrwireDeclaration()
		if n := senderOf(m); n != nil {
			return n
		}
		return b.withCause(d.node(m), err, depth)
	case statusError:
		if n := senderOf(e); n != nil {
			b.private++
			return n
		}
		if st := e.GRPCStatus(); st.Code() != codes.OK {
			return b.fromStatus(err, adapter.Error{Status: st.Proto(), Received: isFromGeneratedClient(err)}, depth)
		}
	default:
		if foreign, ok := adapter.Read(err); ok {
			return b.fromStatus(err, foreign, depth)
		}
	}
	return b.fromForeign(err, depth)
}

func (b *treeBuilder) fromWrapped(w *wrapped, depth int) *node {
	n := &node{text: w.text, mode: modePrepend, cause: b.build(w.err, depth)}
	if b.withFrames {
		n.frames = framesAt(w.stack)
	}
	if w.retryAfter != nil {
		n.setRetryAfter(*w.retryAfter)
	}
	n.attach(w.details...)
	return n
}

// aroundCarrier keeps the text that was put around a call's error before FromError got it.
func aroundCarrier(r *received) *node {
	text, mode := splitMessage(r.err.Error(), r.carrier.Error())
	if text == "" {
		return r.tree()
	}
	return &node{text: text, mode: mode, cause: r.tree()}
}

func (b *treeBuilder) fromForeign(err error, depth int) *node {
	n := &node{name: nameOf(err), mode: modePrepend}
	causes := causesOf(err)
	if depth <= maxWorded || len(causes) == 0 {
		n.text, n.mode = err.Error(), modeReplace
	}
	if depth < maxWorded && len(causes) > 0 {
		below := make([]string, len(causes))
		for i, cause := range causes {
			below[i] = cause.Error()
		}
		n.text, n.mode = splitMessage(n.text, strings.Join(below, "\n"))
	}
	if b.withFrames {
		n.frames = foreignFrames(err)
	}
	switch err.(type) {
	case *net.OpError, *url.Error:
		b.private++
	}
	switch {
	case len(causes) > 0:
		b.link(n, causes, depth)
	case errors.Is(err, context.Canceled):
		n.fallback = codes.Canceled
	case errors.Is(err, context.DeadlineExceeded), errors.Is(err, os.ErrDeadlineExceeded):
		n.fallback = codes.DeadlineExceeded
	}
	return n
}

// withCause adds what a type that embeds a declared error unwraps to. A generated Unwrap only
// leads to the same error again.
func (b *treeBuilder) withCause(n *node, err error, depth int) *node {
	if causes := causesOf(err); len(causes) > 1 || len(causes) == 1 && causes[0].Error() != n.text {
		b.link(n, causes, depth)
	}
	return n
}

func (b *treeBuilder) link(n *node, causes []error, depth int) {
	for _, cause := range causes {
		if b.links <= maxLinks {
			n.members = append(n.members, b.build(cause, depth+1))
		}
	}
	n.truncated = b.links > maxLinks
	if len(n.members) == 1 {
		n.cause, n.members = n.members[0], nil
	}
}

func causesOf(err error) []error {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		return slices.DeleteFunc(slices.Clone(joined.Unwrap()), func(cause error) bool { return cause == nil })
	}
	if cause := errors.Unwrap(err); cause != nil {
		return []error{cause}
	}
	return nil
}

// splitMessage takes the message of a cause out of that of the error which wraps it.
func splitMessage(message, below string) (string, mode) {
	if message == below {
		return "", modePrepend
	}
	if rest, ok := strings.CutSuffix(message, below); ok {
		if text, ok := strings.CutSuffix(rest, ": "); ok && text != "" {
			return text, modePrepend
		}
	}
	return message, modeReplace
}

// nameOf returns the type of err, unless that is one of the standard library's nameless ones.
func nameOf(err error) string {
	t := reflect.TypeOf(err)
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if pkg := t.PkgPath(); pkg == "errors" || pkg == "fmt" {
		return ""
	}
	return t.String()
}
