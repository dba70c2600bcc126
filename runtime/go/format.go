package errwire

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/types/known/anypb"
)

// What Format prints at most, since a small envelope can stand for a vast error.
const (
	maxPrinted     = 256 << 10 // bytes in all
	maxPrintedLine = 16 << 10  // characters
	maxIndent      = 16
)

// Format returns err as one trace: each link with its identity, details and frames, and the
// borders between processes. No text inside err can steer a terminal, or pass for another line.
//
// The errors of [Wrap] and of the client interceptors print the same with %+v.
func Format(err error) string {
	if err == nil {
		return "no error"
	}
	root := (&treeBuilder{withFrames: true}).build(err, 0)
	visible := root.visible()
	p := printer{visible: map[*node]bool{}, printed: map[*node]bool{}}
	for _, n := range visible {
		p.visible[n] = true
	}
	p.line(0, "[", codeName(codeAmong(visible)), "] ", root.message())
	p.link(root, "", 0, nil)
	if p.Len() > maxPrinted {
		p.WriteString("... the rest is too long to print")
	}
	return strings.TrimSuffix(p.String(), "\n")
}

func formatError(f fmt.State, verb rune, err error) {
	if verb == 'v' && f.Flag('+') {
		_, _ = io.WriteString(f, Format(err))
		return
	}
	_, _ = fmt.Fprintf(f, fmt.FormatString(f, verb), err.Error())
}

type printer struct {
	strings.Builder
	visible, printed map[*node]bool
}

func (p *printer) line(depth int, parts ...string) {
	if p.Len() > maxPrinted {
		return
	}
	p.WriteString(strings.Repeat("  ", min(depth, maxIndent)))
	for _, part := range parts {
		p.WriteString(escape(shorten(part, maxPrintedLine)))
	}
	p.WriteByte('\n')
}

func (p *printer) link(n *node, label string, depth int, above *origin) {
	if p.Len() > maxPrinted {
		return
	}
	label += displayName(n)
	if p.printed[n] {
		p.line(depth, label, " (as above)")
		return
	}
	p.printed[n] = true
	if n.origin != above {
		name := "this process"
		if n.origin != nil {
			name = cmp.Or(n.origin.service, "another process")
		}
		p.line(depth, "--- in ", name, " ---")
	}
	if !p.visible[n] {
		label += " (hidden)"
	}
	if n.text != "" {
		label += ": "
	}
	for text := range strings.SplitSeq(shorten(n.text, maxPrintedLine), "\n") {
		p.line(depth, label, text)
		label = "  | "
	}
	p.facts(n, depth+2)

	for _, member := range n.members {
		p.link(member, "joins ", depth+1, n.origin)
	}
	for _, secondary := range n.secondary {
		p.link(secondary, "secondary ", depth+1, n.origin)
	}
	if n.cause != nil {
		p.link(n.cause, "caused by ", depth, n.origin)
	}
	for _, passed := range n.passed {
		if !p.printed[passed] {
			p.link(passed, "passes ", depth+1, n.origin)
		}
	}
}

func (p *printer) facts(n *node, depth int) {
	for _, c := range n.claims {
		p.line(depth, "is: ", c.Domain, "/", c.Reason, pairs(c.fields))
	}
	if code := cmp.Or(n.code, n.fallback); code != codes.OK {
		p.line(depth, "code: ", codeName(code))
	}
	if n.httpStatus != 0 {
		p.line(depth, "http status: ", fmt.Sprint(n.httpStatus))
	}
	if n.foreignCode != nil {
		p.line(depth, "own code: ", jsonText(jsonValue(n.foreignCode)))
	}
	if len(n.fields) > 0 {
		p.line(depth, "fields:", pairs(n.fields))
	}
	for _, detail := range n.details {
		if p.Len() <= maxPrinted {
			p.line(depth, "detail: ", typeName(detail), " ", detailText(detail))
		}
	}
	for _, hint := range n.hints {
		p.line(depth, "hint: ", hint)
	}
	if n.truncated {
		p.line(depth, "truncated: some of this error was left out")
	}
	for _, f := range n.frames {
		if place := fmt.Sprint(f.file, ":", f.line); f.function == "" {
			p.line(depth, "at ", place)
		} else {
			p.line(depth, "at ", f.function, " (", place, ")")
		}
	}
}

// displayName starts a line, so a name that is not a plain word is quoted.
func displayName(n *node) string {
	name := n.name
	if name == "" && len(n.claims) > 0 {
		for word := range strings.SplitSeq(shorten(n.claims[0].Reason, 128), "_") {
			first := min(len(word), 1)
			name += word[:first] + strings.ToLower(word[first:])
		}
	}
	isOdd := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_.$", r)
	}
	if strings.ContainsFunc(name, isOdd) {
		return strconv.Quote(shorten(name, 128))
	}
	return cmp.Or(name, "Error")
}

func pairs(fields []field) string {
	var text strings.Builder
	for _, f := range fields {
		fmt.Fprintf(&text, " %s=%s", f.name, jsonText(jsonValue(f.value)))
	}
	return text.String()
}

func detailText(detail *anypb.Any) string {
	if len(detail.Value) <= maxPrintedLine {
		if m, err := detail.UnmarshalNew(); err == nil {
			var text bytes.Buffer
			// protojson varies its white space on purpose.
			if spaced, err := protojson.Marshal(m); err == nil && json.Compact(&text, spaced) == nil {
				return text.String()
			}
		}
	}
	return fmt.Sprintf("(%d bytes)", len(detail.Value))
}

// escape spells out control characters, and those that reorder text or end a line.
func escape(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}
