package errwire

import (
	"cmp"
	"math"
	"slices"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/types/known/anypb"
)

// A step is one kind of thing that an error over its budget loses. They go in this order.
type step int

const (
	stepFrames     step = iota // of each link
	stepHidden                 // masked and secondary errors, all at once
	stepText                   // characters of each text
	stepContext                // bytes of context fields, and what a later version added
	stepLinks                  // links that no answer depends on
	stepItems                  // items of each list in a detail
	stepDetails                // bytes of details and hints, each counted at its shortest
	stepFields                 // bytes of declared fields
	stepLowerText              // characters of the texts below the root
	stepIdentities             // identities, aliases and ancestors
	stepRootText               // characters of the root's text
	steps
)

// limits says how much of each thing stays.
type limits [steps]int

var least = limits{stepText: 128, stepItems: 1, stepIdentities: 1}

func unlimited() (l limits) {
	for s := range l {
		l[s] = math.MaxInt
	}
	return l
}

// An allowance is bytes that go to whoever asks first. What is too large leaves them to what follows.
type allowance int

func (a *allowance) admits(size int) bool {
	if *a == math.MaxInt {
		return true
	}
	if size > int(*a) {
		return false
	}
	*a -= allowance(size)
	return true
}

// within returns the fields that there is room for, each whole: half a value would be a wrong one.
func (a *allowance) within(fields []field) (kept []field) {
	if *a == math.MaxInt {
		return fields
	}
	for _, f := range fields {
		if *a > 0 && a.admits(len(f.name)+valueSize(f.value)) {
			kept = append(kept, f)
		}
	}
	return kept
}

// shed returns a copy of the tree within the limits, marked as truncated.
func shed(root *node, l limits) *node {
	s := shedder{limits: l, context: allowance(l[stepContext]), origins: map[*origin]*origin{nil: nil}}
	var out *node
	if min(l[stepHidden], l[stepLinks], l[stepDetails], l[stepFields], l[stepIdentities]) == math.MaxInt {
		out = rebuild(root, func(n *node) *node { return s.cut(*n, n == root) })
	} else {
		chosen := s.choose(root)
		out = prune(root, func(n *node) bool { return chosen[n] != nil }, func(n *node, leaf bool) *node {
			kept := *n
			picked := cmp.Or(chosen[n], &node{})
			kept.claims, kept.details, kept.hints = picked.claims, picked.details, picked.hints
			// With nothing left below it, its own part of the message would not say what happened.
			if leaf || n.mask {
				kept.text, kept.mode = n.message(), modeReplace
			}
			// As a mask, it is not taken for the error that the chain began with.
			kept.mask = n.mask || len(n.children()) > 0
			return s.cut(kept, n == root)
		})
	}
	out.truncated = true
	return out
}

type shedder struct {
	limits
	context allowance
	origins map[*origin]*origin
}

// choose returns the visible nodes that stay, each with what stays of its claims, details and hints.
func (s *shedder) choose(root *node) map[*node]*node {
	chosen := map[*node]*node{}
	details, fields := allowance(s.limits[stepDetails]), allowance(s.limits[stepFields])
	identities := s.limits[stepIdentities]
	allIdentities := identities == math.MaxInt
	seenCodes := map[[2]codes.Code]bool{{}: true}
	seenNames := map[Identity]bool{}
	var others []*node

	for _, n := range root.visible() {
		picked := &node{}
		code := [2]codes.Code{n.ownCode(), n.fallback}
		matters := n == root || !seenCodes[code]
		seenCodes[code] = true
		for _, c := range n.claims {
			known := len(seenNames)
			for _, id := range c.names() {
				seenNames[id] = true
			}
			if novel := len(seenNames) > known; identities > 0 && (novel || allIdentities) {
				c.also = c.also[:min(len(c.also), identities-1)]
				identities -= 1 + len(c.also)
				if fields != math.MaxInt {
					c.fields, c.strings = fields.within(c.fields), nil
				}
				picked.claims = append(picked.claims, c)
				matters = matters || novel
			}
		}
		for _, detail := range n.details {
			if details.admits(len(detail.TypeUrl) + len(shortenDetail(detail, least).Value)) {
				picked.details = append(picked.details, detail)
			}
		}
		for _, hint := range n.hints {
			if details.admits(1 + min(len(hint), least[stepText])) {
				picked.hints = append(picked.hints, hint)
			}
		}
		chosen[n] = picked
		if !matters && len(picked.details)+len(picked.hints) == 0 {
			others = append(others, n)
		}
	}

	// The two ends say the most: what was being done, and what went wrong first.
	links := min(s.limits[stepLinks], len(others))
	for _, n := range others[links/2 : len(others)-(links+1)/2] {
		delete(chosen, n)
	}
	return chosen
}

// cut shortens what one node holds.
func (s *shedder) cut(n node, isRoot bool) *node {
	length := min(s.limits[stepText], s.limits[stepLowerText])
	n.origin = s.cutOrigin(n.origin, length)
	if isRoot {
		length = min(s.limits[stepText], s.limits[stepRootText])
	}
	n.text, n.public, n.name = shorten(n.text, length), shorten(n.public, length), shorten(n.name, length)
	if text, ok := n.foreignCode.(string); ok {
		n.foreignCode = shorten(text, length)
	}
	n.frames = n.frames[:min(len(n.frames), s.limits[stepFrames])]
	n.fields = s.context.within(n.fields)
	if s.limits[stepContext] != math.MaxInt {
		n.unknown, n.claims = nil, withoutUnknown(n.claims)
		if _, ok := n.foreignCode.(string); !ok {
			n.foreignCode = nil
		}
	}
	n.hints, n.details = slices.Clone(n.hints), slices.Clone(n.details)
	for i, hint := range n.hints {
		n.hints[i] = shorten(hint, s.limits[stepText])
	}
	for i, detail := range n.details {
		n.details[i] = shortenDetail(detail, s.limits)
	}
	return &n
}

func (s *shedder) cutOrigin(o *origin, length int) *origin {
	short, ok := s.origins[o]
	if !ok {
		short = &origin{service: shorten(o.service, length)}
		if s.limits[stepContext] == math.MaxInt {
			short.unknown = o.unknown
		}
		s.origins[o] = short
	}
	return short
}

func withoutUnknown(claims []claim) []claim {
	claims = slices.Clone(claims)
	for i := range claims {
		claims[i].unknown = nil
	}
	return claims
}

// shortenDetail cuts a user message's text, or else the detail's lists, which needs no schema.
func shortenDetail(detail *anypb.Any, l limits) *anypb.Any {
	if len(detail.Value) > l[stepText] {
		if localized := unpack[errdetails.LocalizedMessage](detail); localized != nil {
			localized.Message = shorten(localized.Message, l[stepText])
			return pack(localized)[0]
		}
	}
	if len(detail.Value) <= l[stepItems] {
		return detail
	}
	var s scanner
	var value []byte
	counts := map[protowire.Number]int{}
	for r := range s.records(detail.Value) {
		if counts[r.number]++; counts[r.number] <= l[stepItems] {
			value = append(value, r.whole...)
		}
	}
	if s.refused {
		return detail
	}
	return &anypb.Any{TypeUrl: detail.TypeUrl, Value: value}
}
