package errwire

import (
	"math"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/types/known/anypb"
)

// An envelopeWriter writes nodes, and collects the strings, frames and processes that they name.
type envelopeWriter struct {
	buffer
	first *claim           // the one that is the status's ErrorInfo
	onTop map[*node][]bool // for a visible node, which of its details are the status's own

	positions map[*node]uint32
	strings   table[string]
	frames    table[frame]
	origins   table[*origin]
}

// A table numbers distinct values from 0, in the order in which they come.
type table[T comparable] struct {
	items   []T
	numbers map[T]uint32 // only once searching items would be slower
}

func (t *table[T]) number(item T) uint32 {
	const searched = 32
	if at := slices.Index(t.items[:min(len(t.items), searched)], item); at >= 0 {
		return uint32(at)
	}
	number, ok := t.numbers[item]
	if ok {
		return number
	}
	number = uint32(len(t.items))
	if t.items == nil {
		t.items = make([]T, 0, searched/2)
	}
	t.items = append(t.items, item)
	if number >= searched {
		if t.numbers == nil {
			t.numbers = map[T]uint32{}
		}
		t.numbers[item] = number
	}
	return number
}

// write returns the envelope, or nil as soon as it is sure to take more than limit bytes.
func (w *envelopeWriter) write(root *node, service string, hash uint32, limit int) []byte {
	w.buffer = make(buffer, 0, 512)
	w.strings.number("")
	w.origins.number(nil)
	for _, n := range w.order(root) {
		w.nest(envelopeNodes, func() { w.node(n, n == root) })
		if len(w.buffer) > limit {
			return nil
		}
	}

	var frames []uint32
	for _, f := range w.frames.items {
		frames = append(frames, w.index(f.function), w.index(f.file), f.line, f.column)
	}
	services := []uint32{w.index(service)}
	var later []byte
	for _, o := range w.origins.items[1:] {
		services = append(services, w.index(o.service))
		if later == nil {
			later = o.unknown
		}
	}
	for len(services) > 0 && services[len(services)-1] == 0 {
		services = services[:len(services)-1]
	}

	for _, text := range w.strings.items[1:] {
		if len(w.buffer)+len(text) > limit {
			return nil
		}
		w.string(envelopeStrings, validUTF8(text))
	}
	itself := func(number uint32) uint32 { return number }
	appendPacked(&w.buffer, envelopeFrames, frames, itself)
	appendPacked(&w.buffer, envelopeServices, services, itself)
	if hash != 0 {
		w.fixed32(envelopeHash, hash)
	}
	return append(w.buffer, later...)
}

// order lists the nodes so that each precedes all that it points to, and notes their positions.
func (w *envelopeWriter) order(root *node) (nodes []*node) {
	w.positions = map[*node]uint32{}
	var visit func(*node)
	visit = func(n *node) {
		if _, seen := w.positions[n]; seen {
			return
		}
		w.positions[n] = 0
		for _, child := range slices.Backward(n.edges()) {
			visit(child)
		}
		nodes = append(nodes, n)
	}
	visit(root)
	slices.Reverse(nodes)
	for at, n := range nodes {
		w.positions[n] = uint32(at)
	}
	return nodes
}

func (w *envelopeWriter) index(text string) uint32 { return w.strings.number(text) }
func (w *envelopeWriter) position(n *node) uint32  { return w.positions[n] }

func (w *envelopeWriter) node(n *node, isRoot bool) {
	w.uint32(nodeText, w.index(n.text))
	w.uint32(nodeMode, uint32(n.mode))
	w.uint32(nodeCause, w.position(n.cause))
	appendPacked(&w.buffer, nodeMembers, n.members, w.position)
	for i := range n.claims {
		w.nest(nodeIdentities, func() { w.claim(&n.claims[i]) })
	}
	w.uint32(nodeCode, uint32(n.code))
	w.uint32(nodeHTTPStatus, n.httpStatus)
	appendPacked(&w.buffer, nodeFrames, n.frames, w.frames.number)
	w.uint32(nodeName, w.index(n.name))
	if n.hasPublic {
		w.varint(nodePublicText, w.index(n.public))
	}
	w.fields(nodeFields, n.fields)
	// The root gets whatever nobody points to.
	if onTop := w.onTop[n]; !isRoot || slices.Contains(onTop, false) {
		for i, detail := range n.details {
			w.nest(nodeDetails, func() { w.detail(detail, onTop != nil && onTop[i]) })
		}
	}
	appendPacked(&w.buffer, nodeHints, n.hints, w.index)
	w.uint32(nodeProcess, w.origins.number(n.origin))
	w.bool(nodeTruncated, n.truncated)
	w.bool(nodeMask, n.mask)
	appendPacked(&w.buffer, nodePassed, n.passed, w.position)
	appendPacked(&w.buffer, nodeSecondary, n.secondary, w.position)
	w.uint32(nodeBuiltin, n.builtin)
	w.uint32(nodeFallbackCode, uint32(n.fallback))
	if n.foreignCode != nil {
		w.value(nodeForeignCode, n.foreignCode)
	}
	w.buffer = append(w.buffer, n.unknown...)
}

func (w *envelopeWriter) claim(c *claim) {
	if c == w.first {
		w.bool(identityInErrorInfo, true)
	} else {
		w.uint32(identityDomain, w.index(c.Domain))
		w.uint32(identityReason, w.index(c.Reason))
	}
	w.fields(identityFields, c.fields)
	var also []string
	for _, id := range c.also {
		also = append(also, id.Domain, id.Reason)
	}
	appendPacked(&w.buffer, identityAlso, also, w.index)
	w.bool(identityUntyped, c.untyped)
	w.buffer = append(w.buffer, c.unknown...)
}

func (w *envelopeWriter) detail(detail *anypb.Any, onTop bool) {
	if onTop {
		w.fixed32(detailHash, hashDetail(detail))
		return
	}
	w.uint32(detailTypeURL, w.index(detail.TypeUrl))
	w.bytes(detailValue, detail.Value)
}

func (w *envelopeWriter) fields(number protowire.Number, fields []field) {
	for _, f := range fields {
		w.nest(number, func() {
			w.uint32(fieldName, w.index(f.name))
			w.value(fieldValue, f.value)
		})
	}
}

func (w *envelopeWriter) value(number protowire.Number, value any) {
	w.nest(number, func() {
		switch v := value.(type) {
		case string:
			w.varint(kindText, w.index(v))
		case float64:
			w.fixed64(kindNumber, math.Float64bits(v))
		case bool:
			w.varint(kindBoolean, uint32(protowire.EncodeBool(v)))
		case bigint:
			w.varint(kindBigint, w.index(string(v)))
		case date:
			w.fixed64(kindDate, math.Float64bits(float64(v)))
		case []byte:
			w.bytes(kindBinary, v)
		case []any:
			w.nest(kindList, func() {
				for _, item := range v {
					w.value(listItems, item)
				}
			})
		case []field:
			w.nest(kindRecord, func() { w.fields(listItems, v) })
		}
	})
}
