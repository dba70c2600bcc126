package errwire

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	spb "google.golang.org/genproto/googleapis/rpc/status"
	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/types/known/anypb"
)

// A statusWriter says how a tree is written.
type statusWriter struct {
	envelope bool // whether one may be sent
	whole    bool // whether each link matters, and not just the answers to questions
	service  string
	pinned   []*anypb.Any // follow the tree's details, and are never shed
}

// write returns the status for a tree, or nil as soon as it is sure to take more than limit bytes.
func (w statusWriter) write(root *node, limit int) *spb.Status {
	visible := root.visible()
	code := codeAmong(visible)
	message := root.message()
	if limit -= len(message); limit < 0 {
		return nil
	}
	// Node discards a header that starts or ends with a space.
	st := &spb.Status{Code: int32(code), Message: strings.Trim(validUTF8(message), " ")}

	envelope := envelopeWriter{first: firstClaim(visible, func(*claim) bool { return true })}
	var info *errdetails.ErrorInfo
	if first := envelope.first; first != nil {
		info = &errdetails.ErrorInfo{Domain: first.Domain, Reason: first.Reason, Metadata: first.metadata()}
		st.Details = append(st.Details, packErrorInfo(info))
	}
	repeated := placeDetails(st, &envelope, visible)
	st.Details = append(st.Details, w.pinned...)
	for _, detail := range st.Details {
		limit -= len(detail.Value)
	}
	if limit < 0 {
		return nil
	}

	internals := w.whole && (w.service != "" || holdsInternals(root, code))
	if w.envelope && (internals || repeated || answersNeedEnvelope(visible, code)) {
		value := envelope.write(root, w.service, hashErrorInfo(info), limit)
		if value == nil {
			return nil
		}
		st.Details = append(st.Details, packed(envelopeType, value))
	}
	return st
}

// packErrorInfo sorts the metadata, so that one error always has the same bytes.
func packErrorInfo(info *errdetails.ErrorInfo) *anypb.Any {
	const reason, domain, metadata, key, value = 1, 2, 3, 1, 2
	b := make(buffer, 0, 128)
	b.string(reason, info.Reason)
	b.string(domain, info.Domain)
	for _, name := range slices.Sorted(maps.Keys(info.Metadata)) {
		b.nest(metadata, func() {
			b.string(key, name)
			b.string(value, info.Metadata[name])
		})
	}
	return packed(errorInfoType, b)
}

// placeDetails adds the visible details to the status, but for a second text in one locale, which a
// client would not expect. It reports whether there was such a one.
func placeDetails(st *spb.Status, envelope *envelopeWriter, visible []*node) (repeated bool) {
	locales := map[string]bool{}
	for _, n := range visible {
		for _, detail := range n.details {
			onTop := true
			if localized := unpack[errdetails.LocalizedMessage](detail); localized != nil {
				onTop = !locales[localized.Locale]
				locales[localized.Locale] = true
			}
			if onTop {
				st.Details = append(st.Details, detail)
			}
			if envelope.onTop == nil {
				envelope.onTop = map[*node][]bool{}
			}
			envelope.onTop[n] = append(envelope.onTop[n], onTop)
			repeated = repeated || !onTop
		}
	}
	return repeated
}

// answersNeedEnvelope reports whether any question gets another answer from the standard details alone.
func answersNeedEnvelope(visible []*node, code codes.Code) bool {
	var claims int
	var worded *node
	for _, n := range visible {
		claims += len(n.claims)
		if claims > 1 || n.truncated || n.httpStatus != 0 || len(n.hints) > 0 || len(n.members) > 0 {
			return true
		}
		// TypeScript's built-in sentinels match an inner link by its code, though none a fault's.
		if own := cmp.Or(n.code, n.fallback, code); own != code && !isFault(own) {
			return true
		}
		if n.hasPublic {
			if worded = cmp.Or(worded, n); n.public != worded.public {
				return true
			}
		}
		if len(n.claims) > 0 && (len(n.claims[0].also) > 0 || slices.ContainsFunc(n.claims[0].fields, isTyped)) {
			return true
		}
	}
	return false
}

func isTyped(f field) bool {
	_, isString := f.value.(string)
	return !isString
}

// holdsInternals reports whether the tree holds anything for internal callers, or something that
// they must not pass on.
func holdsInternals(root *node, code codes.Code) bool {
	identified := len(root.claims) > 0 && root.claims[0].Identity != Identity{}
	return !root.isLeaf() || root.mask || root.code == codes.OK ||
		root.hasPublic != wordedForCallers(code, identified) || root.hasPublic && root.public != root.text ||
		root.name != "" || root.builtin != 0 || root.foreignCode != nil ||
		len(root.frames) > 0 || len(root.fields) > 0 || len(root.unknown) > 0 ||
		len(root.claims) > 0 && len(root.claims[0].unknown) > 0 ||
		root.origin != nil && (root.origin.service != "" || len(root.origin.unknown) > 0)
}
