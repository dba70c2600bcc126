package errwire

import (
	"iter"
	"maps"
	"slices"
	"strings"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/types/known/anypb"
)

// A node is one link of an error, as envelope.proto describes it. Several parents may share one,
// and so may goroutines: whoever changes a finished node works on a copy.
type node struct {
	text      string
	name      string
	public    string // what a public caller may read, if hasPublic
	hasPublic bool
	mask      bool
	truncated bool
	mode      mode

	code       codes.Code
	fallback   codes.Code
	httpStatus uint32
	builtin    uint32

	cause     *node
	members   []*node
	passed    []*node
	secondary []*node

	claims      []claim
	details     []*anypb.Any
	hints       []string
	frames      []frame
	fields      []field
	foreignCode any
	unknown     []byte // the fields of a later version

	origin     *origin        // nil for this process
	retryAfter *time.Duration // only where this process set it
}

// An origin is another process. The nodes that it made share one.
type origin struct {
	service string
	unknown []byte
}

// A claim is an identity that a node carries.
type claim struct {
	Identity
	also    []Identity // aliases and ancestors
	fields  []field
	untyped bool // the fields are strings, for the reader to convert
	unknown []byte

	// strings is the fields in an ErrorInfo's form, where that is known already.
	strings map[string]string
}

func newClaim(id Identity, metadata map[string]string) claim {
	c := claim{Identity: id, untyped: true, strings: metadata}
	for _, name := range slices.Sorted(maps.Keys(metadata)) {
		c.fields = append(c.fields, field{name, metadata[name]})
	}
	return c
}

func (c *claim) names() []Identity {
	return append([]Identity{c.Identity}, c.also...)
}

func (c *claim) metadata() map[string]string {
	if c.strings != nil {
		return c.strings
	}
	metadata := make(map[string]string, len(c.fields))
	for _, f := range c.fields {
		metadata[f.name] = valueText(f.value)
	}
	return metadata
}

// firstClaim returns the first of the nodes' claims that test accepts, or nil.
func firstClaim(nodes []*node, test func(*claim) bool) *claim {
	for _, n := range nodes {
		for i := range n.claims {
			if test(&n.claims[i]) {
				return &n.claims[i]
			}
		}
	}
	return nil
}

// attach adds details to a new node. An ErrorInfo among them is an identity like any other.
func (n *node) attach(details ...*anypb.Any) {
	for _, detail := range details {
		switch typeName(detail) {
		case envelopeType:
		case errorInfoType:
			n.identify(unpack[errdetails.ErrorInfo](detail))
		default:
			if !strings.Contains(detail.GetTypeUrl(), "/") {
				detail = packed(detail.GetTypeUrl(), detail.GetValue())
			}
			n.details = append(n.details, detail)
		}
	}
}

// identify passes over an empty ErrorInfo, which some servers attach to every error.
func (n *node) identify(info *errdetails.ErrorInfo) {
	if info.GetDomain() != "" || info.GetReason() != "" || len(info.GetMetadata()) > 0 {
		n.claims = append(n.claims, newClaim(Identity{info.Domain, info.Reason}, info.Metadata))
	}
}

// children returns the nodes that matching sees below n.
func (n *node) children() []*node {
	switch {
	case n.mask:
		return n.passed
	case n.cause == nil:
		return n.members
	}
	return append([]*node{n.cause}, n.members...)
}

// visible returns the nodes that matching sees, in walk order.
func (n *node) visible() []*node {
	order := make([]*node, 0, 4)
	// No node comes twice before the first branch.
	for ; n != nil && !n.mask && len(n.members) == 0; n = n.cause {
		order = append(order, n)
	}
	if n == nil {
		return order
	}
	return slices.AppendSeq(order, n.walk((*node).children))
}

// walk yields n and all that below leads to, depth first and each once.
func (n *node) walk(below func(*node) []*node) iter.Seq[*node] {
	return func(yield func(*node) bool) {
		seen := map[*node]bool{}
		for pending := []*node{n}; len(pending) > 0; {
			next := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			if seen[next] {
				continue
			}
			seen[next] = true
			if !yield(next) {
				return
			}
			for _, child := range slices.Backward(below(next)) {
				pending = append(pending, child)
			}
		}
	}
}

// edges returns every node that n points to, hidden ones too.
func (n *node) edges() []*node {
	if n.cause == nil {
		return slices.Concat(n.members, n.passed, n.secondary)
	}
	return slices.Concat([]*node{n.cause}, n.members, n.passed, n.secondary)
}

func (n *node) isLeaf() bool {
	return n.cause == nil && len(n.members)+len(n.passed)+len(n.secondary) == 0
}

// rebuild copies the tree. change gives a new node for each old one, and the children that it
// leaves in that node are rebuilt in their turn.
func rebuild(root *node, change func(*node) *node) *node {
	done := map[*node]*node{nil: nil}
	var visit func(*node) *node
	visitAll := func(nodes []*node) (copies []*node) {
		for _, n := range nodes {
			copies = append(copies, visit(n))
		}
		return copies
	}
	visit = func(old *node) *node {
		n, ok := done[old]
		if !ok {
			n = change(old)
			n.cause = visit(n.cause)
			n.members, n.passed, n.secondary = visitAll(n.members), visitAll(n.passed), visitAll(n.secondary)
			done[old] = n
		}
		return n
	}
	return visit(root)
}

// prune copies the visible nodes that keep picks, and those where the tree branches. What is below
// a node that goes moves up to its parent. change gives a new node for one that stays, and learns
// whether nothing is left below it.
func prune(root *node, keep func(*node) bool, change func(n *node, leaf bool) *node) *node {
	heirs := map[*node]*node{}
	var heirOf func(*node) *node
	heirOf = func(old *node) *node {
		heir, ok := heirs[old]
		if ok {
			return heir
		}
		var below []*node
		taken := map[*node]bool{nil: true}
		for _, child := range old.children() {
			if h := heirOf(child); !taken[h] {
				taken[h] = true
				below = append(below, h)
			}
		}
		if len(below) > 1 || keep(old) || old == root && len(below) == 0 {
			heir = change(old, len(below) == 0)
			heir.cause, heir.members, heir.passed, heir.secondary = nil, below, nil, nil
			heir.mask = heir.mask && len(below) == 0
			if old.mask && len(below) == 1 || !old.mask && heirs[old.cause] != nil {
				heir.cause, heir.members = below[0], below[1:]
			}
		} else if len(below) == 1 {
			heir = below[0]
		}
		heirs[old] = heir
		return heir
	}
	return heirOf(root)
}
