package errwire

import (
	"cmp"
	"slices"

	"google.golang.org/grpc/codes"
)

// Relay says which errors of other services a public caller may see. In place of any other it gets
// INTERNAL; only UNAVAILABLE, DEADLINE_EXCEEDED and CANCELLED keep their code. The zero value
// relays nothing.
//
// An error goes by its first identity. A relayed one loses its private parts as a local one does,
// and also any cause whose identity is not listed.
type Relay struct {
	// All relays every error.
	All bool
	// Errors relays these declared errors and their children, whatever their fields.
	Errors []error
	// Domains relays every error of these domains.
	Domains []string
}

// builtInDomain is that of TypeScript's built-in sentinels. Any service can use them, so they say
// nothing of whose error it is.
const builtInDomain = "errwire"

func isOwn(c *claim) bool { return c.Domain != builtInDomain }

// withhold replaces each received error that is not relayed with a bare code.
func (r Relay) withhold(root *node) *node {
	visible := root.visible()
	if slices.ContainsFunc(visible, isCockroachLink) {
		return r.withhold(rebuild(root, func(n *node) *node {
			if isCockroachLink(n) {
				return &node{}
			}
			return new(*n)
		}))
	}
	if r.All || !slices.ContainsFunc(visible, isReceived) {
		return root
	}
	tops := map[*node]bool{root: true}
	for _, n := range visible {
		if !isReceived(n) {
			for _, child := range n.children() {
				tops[child] = true
			}
		}
	}
	known := firsts{}
	return rebuild(root, func(n *node) *node {
		kept := *n
		if !isReceived(n) {
			return &kept
		}
		first := known.below(n)
		kept.claims = slices.DeleteFunc(slices.Clone(n.claims), func(c claim) bool {
			return isOwn(&c) && !r.lists(&c)
		})
		if len(kept.claims) == len(n.claims) && (!tops[n] || r.lists(cmp.Or(first.own, first.any))) {
			return &kept
		}
		// An error that is listed by name does not stay behind for a second identity that is not.
		if len(n.claims) > 0 && isOwn(&n.claims[0]) && n.claims[0].isAny(r.Errors...) {
			return &kept
		}
		if code := cmp.Or(first.code, first.fallback); isOutage(code) {
			return &node{code: code}
		}
		return &node{code: codes.Internal}
	})
}

// lists takes nil for an error without an identity, which has only the built-in ones.
func (r Relay) lists(c *claim) bool {
	if c == nil {
		return slices.Contains(r.Domains, builtInDomain)
	}
	return slices.Contains(r.Domains, c.Domain) || c.isAny(r.Errors...)
}

func isReceived(n *node) bool {
	return n.origin != nil
}

// isCockroachLink knows what Node has read from a cockroachdb/errors chain. Its server sent that to
// programs that it trusts, hints included.
func isCockroachLink(n *node) bool {
	return isReceived(n) && n.name == "CockroachError"
}

// A first holds the first answers in the walk that starts at a node.
type first struct {
	own, any       *claim // own is not built in
	code, fallback codes.Code
}

type firsts map[*node]first

func (known firsts) below(n *node) first {
	f, ok := known[n]
	if ok {
		return f
	}
	f = first{code: n.ownCode(), fallback: n.fallback}
	for i := range n.claims {
		f.any = cmp.Or(f.any, &n.claims[i])
		if isOwn(&n.claims[i]) {
			f.own = cmp.Or(f.own, &n.claims[i])
		}
	}
	for _, child := range n.children() {
		c := known.below(child)
		f = first{cmp.Or(f.own, c.own), cmp.Or(f.any, c.any), cmp.Or(f.code, c.code), cmp.Or(f.fallback, c.fallback)}
	}
	known[n] = f
	return f
}
