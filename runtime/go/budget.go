package errwire

import (
	"encoding/base64"
	"math"
	"sort"
	"strings"

	spb "google.golang.org/genproto/googleapis/rpc/status"
	"google.golang.org/protobuf/proto"
)

const (
	trailerBudget  = 4096 // gets through nginx and Python at their defaults
	bodyBudget     = 65_536
	smallestBudget = 1024 // has room for a code and the longest identity that can be declared

	detailsKey  = "grpc-status-details-bin"
	pushbackKey = "grpc-retry-pushback-ms"
)

// fieldSize is what gRPC counts for one field of a header block.
func fieldSize(name string, valueSize int) int {
	return len(name) + valueSize + 32
}

// trailerSize counts the block that a status travels in. An error that comes before any message
// shares it with the response's headers.
func trailerSize(st *spb.Status) int {
	size := fieldSize(":status", 3) +
		fieldSize("content-type", len("application/grpc+proto")) +
		fieldSize("date", len("Thu, 01 Jan 1970 00:00:00 GMT")) +
		fieldSize("grpc-status", 2) +
		fieldSize("grpc-message", escapedSize(st.Message))
	if len(st.Details) > 0 {
		size += fieldSize(detailsKey, base64.StdEncoding.EncodedLen(proto.Size(st)))
	}
	return size
}

// escapedSize is the most that any gRPC implementation makes of a message, since a hop writes it anew.
func escapedSize(message string) (size int) {
	for _, b := range []byte(message) {
		size++
		if lower := b | 0x20; (lower < 'a' || lower > 'z') && !strings.ContainsRune("0123456789-_.!~*'()", rune(b)) {
			size += 2
		}
	}
	return size
}

// ownTrailersSize is what a handler's trailers take of the budget.
func ownTrailersSize(trailer map[string][]string) (size int) {
	for name, values := range trailer {
		for _, value := range values {
			switch {
			case name == detailsKey:
			case strings.HasSuffix(name, "-bin"):
				size += fieldSize(name, base64.StdEncoding.EncodedLen(len(value)))
			default:
				size += fieldSize(name, len(value))
			}
		}
	}
	return size
}

// fit returns the status for as much of the tree as room allows, and whether it is within room.
// The code and the first identity go out even if nothing fits.
func (w statusWriter) fit(root *node, room int) (*spb.Status, bool) {
	var best *spb.Status
	fits := func(root *node, room int) bool {
		st := w.write(root, room)
		ok := st != nil && trailerSize(st) <= room
		if ok {
			best = st
		}
		return ok
	}
	if fits(root, room) {
		return best, true
	}

	root = withoutHopeless(root, max(room, smallestBudget))
	l := unlimited()
	try := func(s step, value int) bool {
		tried := l
		tried[s] = value
		ok := fits(shed(root, tried), room)
		if ok {
			l = tried
		}
		return ok
	}
	raise := func(s step) {
		if s != stepHidden && !try(s, math.MaxInt) {
			sort.Search(room, func(more int) bool { return !try(s, least[s]+1+more) })
		}
	}
	for s := range steps {
		l[s] = least[s]
		if try(s, least[s]) {
			// Letting go of one large thing can make room again for those that went before it.
			for ; s >= 0; s-- {
				raise(s)
			}
			return best, true
		}
	}

	// A foreign peer's identity can be of any length, and too long a trailer would lose the code as well.
	if fits(shed(root, l), max(room, smallestBudget+2*proto.Size(&spb.Status{Details: w.pinned}))) {
		return best, false
	}
	l[stepIdentities], w.service = 0, ""
	return w.write(shed(root, l), math.MaxInt), false
}

// withoutHopeless cuts a vast tree down to what might fit, so that the search need not copy it often.
func withoutHopeless(root *node, room int) *node {
	count := 0
	for range root.walk((*node).edges) {
		if count++; count > room/4 {
			l := unlimited()
			l[stepLinks], l[stepDetails], l[stepIdentities] = room/4, room, room/4
			return shed(root, l)
		}
	}
	return root
}
