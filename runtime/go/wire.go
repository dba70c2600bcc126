package errwire

import (
	"iter"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
)

// The envelope is read and written by hand. Generated code would register envelope.proto, which
// panics in a program that has its own copy, and would allocate before any bound could be checked.

// The field numbers of envelope.proto.
const (
	envelopeNodes protowire.Number = 1 + iota
	envelopeStrings
	envelopeFrames
	envelopeServices
	envelopeHash
)

const (
	nodeText protowire.Number = 1 + iota
	nodeMode
	nodeCause
	nodeMembers
	nodeIdentities
	nodeCode
	nodeHTTPStatus
	nodeFrames
	nodeName
	nodePublicText
	nodeFields
	nodeDetails
	nodeHints
	nodeProcess
	nodeTruncated
	nodeMask
	nodePassed
	nodeSecondary
	nodeBuiltin
	nodeFallbackCode
	nodeForeignCode
)

const (
	identityDomain protowire.Number = 1 + iota
	identityReason
	identityInErrorInfo
	identityFields
	identityAlso
	identityUntyped
)

const (
	detailTypeURL protowire.Number = 1 + iota
	detailValue
	detailHash
)

const (
	fieldName  protowire.Number = 1
	fieldValue protowire.Number = 2
	listItems  protowire.Number = 1 // of Values and of Fields
)

const (
	kindText protowire.Number = 1 + iota
	kindNumber
	kindBoolean
	kindBigint
	kindDate
	kindBinary
	kindList
	kindRecord
)

// The bounds of every errwire reader. They may be raised and never lowered, since stored errors
// must keep opening.
const (
	maxBytes   = 16 << 20 // of a status, and of the text that its shared strings expand to
	maxRecords = 250_000  // messages and unknown fields; an item of a list counts an eighth
	maxLinks   = 200_000
	maxEdges   = 1_000_000
	maxDepth   = 100 // nested messages
	maxDigits  = 1000
)

// A record is one field of a protobuf message.
type record struct {
	number protowire.Number
	typ    protowire.Type
	value  []byte
	whole  []byte // with its tag
}

// A scanner reads protobuf. After its first refusal it yields nothing more.
type scanner struct {
	refused bool
	eighths int // of records
}

func (s *scanner) require(ok bool) bool {
	s.refused = s.refused || !ok
	return !s.refused
}

func (s *scanner) count(eighths int) bool {
	s.eighths += eighths
	return s.require(s.eighths <= 8*maxRecords)
}

func (s *scanner) records(b []byte) iter.Seq[record] {
	return func(yield func(record) bool) {
		for len(b) > 0 && !s.refused {
			number, typ, tagSize := protowire.ConsumeTag(b)
			if !s.require(tagSize > 0) {
				return
			}
			size := protowire.ConsumeFieldValue(number, typ, b[tagSize:])
			if !s.require(size >= 0) || !yield(record{number, typ, b[tagSize : tagSize+size], b[:tagSize+size]}) {
				return
			}
			b = b[tagSize+size:]
		}
	}
}

func (s *scanner) uint32(r record) uint32 {
	s.require(r.typ == protowire.VarintType)
	v, _ := protowire.ConsumeVarint(r.value)
	return uint32(v)
}

func (s *scanner) fixed32(r record) uint32 {
	s.require(r.typ == protowire.Fixed32Type)
	v, _ := protowire.ConsumeFixed32(r.value)
	return v
}

func (s *scanner) fixed64(r record) uint64 {
	s.require(r.typ == protowire.Fixed64Type)
	v, _ := protowire.ConsumeFixed64(r.value)
	return v
}

func (s *scanner) bytes(r record) []byte {
	s.require(r.typ == protowire.BytesType)
	v, _ := protowire.ConsumeBytes(r.value)
	return v
}

func (s *scanner) message(r record) []byte {
	s.count(8)
	return s.bytes(r)
}

func (s *scanner) unknown(r record) []byte {
	s.count(8)
	return r.whole
}

// numbers yields the items of a list, packed or not.
func (s *scanner) numbers(r record) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		b := r.value
		if r.typ != protowire.VarintType {
			b = s.bytes(r)
		}
		for len(b) > 0 {
			v, size := protowire.ConsumeVarint(b)
			if !s.require(size > 0) || !s.count(1) || !yield(uint32(v)) {
				return
			}
			b = b[size:]
		}
	}
}

// A buffer writes protobuf.
type buffer []byte

func (b *buffer) tag(number protowire.Number, typ protowire.Type) {
	*b = protowire.AppendTag(*b, number, typ)
}

// varint writes a field that has presence.
func (b *buffer) varint(number protowire.Number, v uint32) {
	b.tag(number, protowire.VarintType)
	*b = protowire.AppendVarint(*b, uint64(v))
}

func (b *buffer) uint32(number protowire.Number, v uint32) {
	if v != 0 {
		b.varint(number, v)
	}
}

func (b *buffer) bool(number protowire.Number, v bool) {
	b.uint32(number, uint32(protowire.EncodeBool(v)))
}

func (b *buffer) fixed32(number protowire.Number, v uint32) {
	b.tag(number, protowire.Fixed32Type)
	*b = protowire.AppendFixed32(*b, v)
}

func (b *buffer) fixed64(number protowire.Number, v uint64) {
	b.tag(number, protowire.Fixed64Type)
	*b = protowire.AppendFixed64(*b, v)
}

func (b *buffer) bytes(number protowire.Number, v []byte) {
	b.tag(number, protowire.BytesType)
	*b = protowire.AppendBytes(*b, v)
}

func (b *buffer) string(number protowire.Number, v string) {
	b.tag(number, protowire.BytesType)
	*b = protowire.AppendString(*b, v)
}

// nest makes a length-delimited field of what write adds to the buffer.
func (b *buffer) nest(number protowire.Number, write func()) {
	b.tag(number, protowire.BytesType)
	start := len(*b)
	write()
	var room [10]byte
	*b = slices.Insert(*b, start, protowire.AppendVarint(room[:0], uint64(len(*b)-start))...)
}

// appendPacked writes a list, with the number that numberOf gives for each item.
func appendPacked[T any](b *buffer, number protowire.Number, items []T, numberOf func(T) uint32) {
	if len(items) == 0 {
		return
	}
	b.nest(number, func() {
		for _, item := range items {
			*b = protowire.AppendVarint(*b, uint64(numberOf(item)))
		}
	})
}
