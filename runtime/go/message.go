package errwire

import (
	"fmt"
	"strings"
	"unicode/utf16"
)

// A mode says where a node's text goes: in place of the message below it, before it, or after it.
type mode uint8

const (
	modeReplace mode = iota
	modePrepend
	modeAppend
)

// maxJoined ends a join's message, in UTF-16 code units, so that joins of joins cannot double it
// without end.
const maxJoined = 10_000

// message returns the whole message of n, as envelope.proto composes it.
func (n *node) message() string {
	if n.standsAlone() {
		return n.text
	}
	var c composer
	c.out.Grow(64)
	c.write(n)
	return c.out.String()
}

func (n *node) standsAlone() bool {
	return n.mode == modeReplace || n.cause == nil && len(n.members) == 0
}

// A composer writes a message from the top down, since the inner messages of a long chain would
// take quadratic room. Only what is below a join has to be measured first.
type composer struct {
	out      strings.Builder
	measures map[*node]measure
}

type measure struct {
	units int
	shown int   // the members that its message has room for
	same  *node // a node below whose message is its own
}

func (c *composer) write(n *node) {
	if same := c.measures[n].same; same != nil {
		n = same
	}
	if n.standsAlone() {
		c.out.WriteString(n.text)
		return
	}
	if n.text != "" && n.mode == modePrepend {
		c.out.WriteString(n.text)
		c.out.WriteString(": ")
	}
	if n.cause != nil {
		c.write(n.cause)
	} else {
		shown := c.measure(n).shown
		for i, member := range n.members[:shown] {
			if i > 0 {
				c.out.WriteString("; ")
			}
			c.write(member)
		}
		c.out.WriteString(andMore(len(n.members) - shown))
	}
	if n.text != "" && n.mode == modeAppend {
		c.out.WriteString(": ")
		c.out.WriteString(n.text)
	}
}

func (c *composer) measure(n *node) measure {
	m, ok := c.measures[n]
	if ok {
		return m
	}
	if !n.standsAlone() {
		m = c.measureBelow(n)
		if n.text != "" {
			m.units += len(": ")
			m.same = nil
		}
	}
	m.units += utf16Len(n.text)
	if c.measures == nil {
		c.measures = map[*node]measure{}
	}
	c.measures[n] = m
	return m
}

func (c *composer) measureBelow(n *node) measure {
	below := n.members
	if n.cause != nil {
		below = []*node{n.cause}
	}
	m := c.measure(below[0])
	if len(below) > 1 {
		m.same = nil
	} else if m.same == nil {
		m.same = below[0]
	}
	for m.shown = 1; m.shown < len(below); m.shown++ {
		units := m.units + len("; ") + c.measure(below[m.shown]).units
		if units > maxJoined {
			break
		}
		m.units = units
	}
	m.units += len(andMore(len(below) - m.shown))
	return m
}

func andMore(count int) string {
	if count == 0 {
		return ""
	}
	return fmt.Sprintf("; and %d more", count)
}

// shorten returns the first length characters of text, and an ellipsis if there were more.
func shorten(text string, length int) string {
	if len(text) <= length {
		return text
	}
	if length == 0 {
		return ""
	}
	for i := range text {
		if length == 0 {
			return text[:i] + "…"
		}
		length--
	}
	return text
}

func validUTF8(text string) string {
	return strings.ToValidUTF8(text, "\ufffd")
}

// utf16Len measures text as envelope.proto and the bounds do.
func utf16Len(text string) (units int) {
	for _, r := range text {
		units += utf16.RuneLen(r)
	}
	return units
}
