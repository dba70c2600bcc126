package errwire

import (
	"context"
	"fmt"
	"log"
	"slices"
	"sync"

	"google.golang.org/grpc/codes"
)

// logFailure is the default OnError.
func logFailure(ctx context.Context, err error, whole *node, f Failure) {
	ended := ctx.Err() != nil
	if !isFault(f.Code) && (ended && f.Code == codes.Canceled || !isTextWithheld(whole, f)) {
		return
	}
	var request, outcome string
	if f.RequestID != "" {
		request = " (request id " + f.RequestID + ")"
	}
	switch visible := whole.visible(); {
	case ended:
		outcome = " after it had ended"
	case f.Code == codes.Internal && codeAmong(visible) != f.Code && slices.ContainsFunc(visible, isReceived):
		outcome = " (sent as INTERNAL: see Options.Relay)"
	case !isFault(f.Code):
		outcome = fmt.Sprintf(" (sent as %s without its text, which is not for public callers)", codeName(f.Code))
	}
	log.Printf("errwire: %s%s failed%s: %s", escape(f.Method), request, outcome, Format(err))
}

// isTextWithheld reports whether the code's fixed text took the place of an error's own.
func isTextWithheld(whole *node, f Failure) bool {
	if int(f.Code) >= len(codeTexts) || f.Message != codeTexts[f.Code] {
		return false
	}
	for n := range whole.walk((*node).edges) {
		// A local link that only adds to the message below it is context, which is never sent.
		if n.text != f.Message && (isReceived(n) || n.standsAlone() && !n.hasPublic) {
			return true
		}
	}
	return false
}

// maxUnlisted bounds the memory for identities, which an upstream may make up without end.
const maxUnlisted = 1000

// unlistedErrors remembers which breaches of Options.Throws have been logged.
type unlistedErrors struct {
	mu     sync.Mutex
	logged map[string]bool
}

func (u *unlistedErrors) check(throws map[string][]error, method string, visible []*node) {
	listed, checked := throws[method]
	if !checked {
		return
	}
	// Any method may fail with a built-in identity, as with a bare code.
	sent := firstClaim(visible, isOwn)
	if sent == nil || sent.isAny(listed...) {
		return
	}
	line := escape(fmt.Sprintf("errwire: %s sent %s/%s, which it does not list: add it to the method's throws",
		method, shorten(sent.Domain, 253), shorten(sent.Reason, 128)))
	u.mu.Lock()
	defer u.mu.Unlock()
	if u.logged == nil {
		u.logged = map[string]bool{}
	}
	if !u.logged[line] && len(u.logged) < maxUnlisted {
		u.logged[line] = true
		log.Print(line)
	}
}
