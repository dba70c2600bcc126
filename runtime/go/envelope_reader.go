package errwire

import (
	"math"
	"slices"
	"strings"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/types/known/anypb"
)

// An envelopeReader turns an envelope into nodes, and refuses one that is unsound or past a bound.
type envelopeReader struct {
	scanner
	info *errdetails.ErrorInfo // the status's first

	nodes    []node
	strings  []string
	frames   []uint32
	services []uint32
	hash     uint32
	later    []byte // the envelope's unknown fields

	origins  map[uint32]*origin
	details  map[*node][]detailEntry
	expanded int // characters of text, with each shared string counted wherever it is used
	edges    int
}

// A detailEntry is a detail that a node holds, or else a pointer to one of the status's.
type detailEntry struct {
	held *anypb.Any
	hash uint32
}

func (e *envelopeReader) read(b []byte) {
	var nodes [][]byte
	e.strings = append(make([]string, 0, 16), "")
	for r := range e.records(b) {
		switch r.number {
		case envelopeNodes:
			nodes = append(nodes, e.message(r))
		case envelopeStrings:
			e.count(1)
			e.strings = append(e.strings, validUTF8(string(e.bytes(r))))
		case envelopeFrames:
			e.frames = slices.AppendSeq(e.frames, e.numbers(r))
		case envelopeServices:
			e.services = slices.AppendSeq(e.services, e.numbers(r))
		case envelopeHash:
			e.hash = e.fixed32(r)
		default:
			e.later = append(e.later, e.unknown(r)...)
		}
	}
	if !e.require(len(nodes) > 0 && len(nodes) <= maxLinks) {
		return
	}
	e.nodes = make([]node, len(nodes))
	e.origins = map[uint32]*origin{}
	for at, b := range nodes {
		e.readNode(at, b)
	}
}

func (e *envelopeReader) readNode(at int, b []byte) {
	n := &e.nodes[at]
	var process uint32
	for r := range e.records(b) {
		switch r.number {
		case nodeText:
			n.text = e.string(e.uint32(r))
		case nodeMode:
			if m := e.uint32(r); m <= uint32(modeAppend) {
				n.mode = mode(m)
			}
		case nodeCause:
			if index := e.uint32(r); index != 0 {
				n.cause = e.below(at, index)
			}
		case nodeMembers:
			n.members = e.appendBelow(n.members, at, r)
		case nodeIdentities:
			n.claims = append(n.claims, e.readClaim(e.message(r)))
		case nodeCode:
			n.code = errorCode(e.uint32(r), codes.OK)
		case nodeHTTPStatus:
			if status := e.uint32(r); status >= 400 && status <= 599 {
				n.httpStatus = status
			}
		case nodeFrames:
			for number := range e.numbers(r) {
				n.frames = append(n.frames, e.frame(number))
			}
		case nodeName:
			n.name = e.string(e.uint32(r))
		case nodePublicText:
			n.public, n.hasPublic = e.string(e.uint32(r)), true
		case nodeFields:
			n.fields = append(n.fields, e.readField(e.message(r), 2))
		case nodeDetails:
			e.readDetail(n, e.message(r))
		case nodeHints:
			for index := range e.numbers(r) {
				n.hints = append(n.hints, e.string(index))
			}
		case nodeProcess:
			process = e.uint32(r)
		case nodeTruncated:
			n.truncated = e.uint32(r) != 0
		case nodeMask:
			n.mask = e.uint32(r) != 0
		case nodePassed:
			n.passed = e.appendBelow(n.passed, at, r)
		case nodeSecondary:
			n.secondary = e.appendBelow(n.secondary, at, r)
		case nodeBuiltin:
			n.builtin = e.uint32(r)
		case nodeFallbackCode:
			n.fallback = errorCode(e.uint32(r), codes.OK)
		case nodeForeignCode:
			n.foreignCode = e.readValue(e.message(r), 2)
		default:
			n.unknown = append(n.unknown, e.unknown(r)...)
		}
	}
	if !n.mask {
		n.passed = nil
	}
	n.origin = e.origin(process)
}

func (e *envelopeReader) readClaim(b []byte) (c claim) {
	var also []string
	var inErrorInfo bool
	for r := range e.records(b) {
		switch r.number {
		case identityDomain:
			c.Domain = e.string(e.uint32(r))
		case identityReason:
			c.Reason = e.string(e.uint32(r))
		case identityInErrorInfo:
			inErrorInfo = e.uint32(r) != 0
		case identityFields:
			c.fields = append(c.fields, e.readField(e.message(r), 3))
		case identityAlso:
			for index := range e.numbers(r) {
				also = append(also, e.string(index))
			}
		case identityUntyped:
			c.untyped = e.uint32(r) != 0
		default:
			c.unknown = append(c.unknown, e.unknown(r)...)
		}
	}
	if inErrorInfo && e.info != nil {
		c.Identity, c.strings = Identity{e.info.Domain, e.info.Reason}, e.info.Metadata
		e.expand(utf16Len(c.Domain) + utf16Len(c.Reason))
	}
	if e.require(len(also)%2 == 0) {
		for pair := range slices.Chunk(also, 2) {
			c.also = append(c.also, Identity{pair[0], pair[1]})
		}
	}
	return c
}

func (e *envelopeReader) readDetail(n *node, b []byte) {
	var entry detailEntry
	var url string
	var value []byte
	for r := range e.records(b) {
		switch r.number {
		case detailTypeURL:
			url = e.string(e.uint32(r))
		case detailValue:
			value = e.bytes(r)
		case detailHash:
			entry.hash = e.fixed32(r)
		default:
			e.unknown(r)
		}
	}
	if url != "" {
		entry.held = &anypb.Any{TypeUrl: url, Value: value}
	}
	if e.details == nil {
		e.details = map[*node][]detailEntry{}
	}
	e.details[n] = append(e.details[n], entry)
}

func (e *envelopeReader) readField(b []byte, depth int) (f field) {
	e.require(depth <= maxDepth)
	for r := range e.records(b) {
		switch r.number {
		case fieldName:
			f.name = e.string(e.uint32(r))
		case fieldValue:
			f.value = e.readValue(e.message(r), depth+1)
		default:
			e.unknown(r)
		}
	}
	return f
}

func (e *envelopeReader) readValue(b []byte, depth int) (value any) {
	e.require(depth <= maxDepth)
	for r := range e.records(b) {
		switch r.number {
		case kindText:
			value = e.string(e.uint32(r))
		case kindNumber:
			value = math.Float64frombits(e.fixed64(r))
		case kindBoolean:
			value = e.uint32(r) != 0
		case kindBigint:
			text := e.string(e.uint32(r))
			digits := strings.TrimPrefix(text, "-")
			e.require(len(text) <= maxDigits && digits != "" && strings.Trim(digits, "0123456789") == "")
			value = bigint(text)
		case kindDate:
			value = date(math.Float64frombits(e.fixed64(r)))
		case kindBinary:
			value = e.bytes(r)
		case kindList:
			value = readItems(e, e.message(r), depth+1, e.readValue)
		case kindRecord:
			value = readItems(e, e.message(r), depth+1, e.readField)
		default:
			e.unknown(r)
		}
	}
	return value
}

func readItems[T any](e *envelopeReader, b []byte, depth int, read func([]byte, int) T) (items []T) {
	e.require(depth <= maxDepth)
	for r := range e.records(b) {
		if r.number == listItems {
			items = append(items, read(e.message(r), depth+1))
		} else {
			e.unknown(r)
		}
	}
	return items
}

func (e *envelopeReader) expand(size int) {
	e.expanded += size
	e.require(e.expanded <= maxBytes)
}

func (e *envelopeReader) string(index uint32) string {
	if !e.require(uint64(index) < uint64(len(e.strings))) {
		return ""
	}
	e.expand(1 + utf16Len(e.strings[index]))
	return e.strings[index]
}

func (e *envelopeReader) frame(number uint32) frame {
	if !e.require(uint64(number) < uint64(len(e.frames)/4)) {
		return frame{}
	}
	e.expand(16)
	f := e.frames[4*number:]
	return frame{e.string(f[0]), e.string(f[1]), f[2], f[3]}
}

func (e *envelopeReader) below(at int, index uint32) *node {
	e.edges++
	if !e.require(e.edges <= maxEdges && uint64(index) > uint64(at) && uint64(index) < uint64(len(e.nodes))) {
		return nil
	}
	return &e.nodes[index]
}

func (e *envelopeReader) appendBelow(nodes []*node, at int, r record) []*node {
	for index := range e.numbers(r) {
		nodes = append(nodes, e.below(at, index))
	}
	return nodes
}

func (e *envelopeReader) origin(process uint32) *origin {
	var service string
	if uint64(process) < uint64(len(e.services)) {
		service = e.string(e.services[process])
	}
	o := e.origins[process]
	if o == nil {
		o = &origin{service, e.later}
		e.origins[process] = o
	}
	return o
}
