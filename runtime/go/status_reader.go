package errwire

import (
	"slices"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	spb "google.golang.org/genproto/googleapis/rpc/status"
	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/anypb"
)

// readStatus returns the error in another process's status, by the numbered rules of
// envelope.proto. What cannot be read is left out, and the code and the message always remain.
func readStatus(st *spb.Status) *node {
	code := errorCode(st.GetCode(), codes.Unknown)
	bare := &node{text: st.GetMessage(), code: code, origin: &origin{}}
	all := st.GetDetails()
	if len(all) > maxRecords || proto.Size(st) > maxBytes {
		all, bare.truncated = nil, true
	}

	var info *errdetails.ErrorInfo
	var envelope *anypb.Any
	var details []*anypb.Any
	for _, detail := range all {
		switch name := typeName(detail); {
		case name == errorInfoType && info == nil:
			info = unpack[errdetails.ErrorInfo](detail)
		case name != envelopeType:
			details = append(details, detail)
		case envelope == nil:
			envelope = detail
		}
	}

	if envelope != nil {
		e := envelopeReader{info: info}
		e.read(envelope.Value)
		if !e.refused && e.hash == hashErrorInfo(info) {
			return e.reconcile(code, bare.text, details)
		}
		bare.truncated = e.refused
	} else if !bare.truncated && wordedForCallers(code, info.GetDomain() != "" || info.GetReason() != "") {
		// Beside an envelope the message may be an internal one, and only the envelope could tell.
		bare.public, bare.hasPublic = bare.text, true
	}
	bare.identify(info)
	bare.attach(details...)
	return bare
}

// reconcile returns the envelope's tree with the call's code, message and details, which a hop may
// have changed.
func (e *envelopeReader) reconcile(code codes.Code, message string, details []*anypb.Any) *node {
	root := &e.nodes[0]
	visible := root.visible()
	if codeAmong(visible) != code {
		for i := range e.nodes {
			n := &e.nodes[i]
			n.code, n.fallback, n.httpStatus = codes.OK, codes.OK, 0
		}
		root.code = code
	}
	e.handOut(details, visible)
	if root.message() == message {
		return root
	}
	return &node{text: message, cause: root, origin: &origin{}}
}

// handOut gives each node the details that it holds or points to, and the root all the others.
func (e *envelopeReader) handOut(onTop []*anypb.Any, visible []*node) {
	taken := map[*anypb.Any]bool{}
	if len(e.details) > 0 {
		byHash := map[uint32][]*anypb.Any{}
		for _, detail := range onTop {
			hash := hashDetail(detail)
			byHash[hash] = append(byHash[hash], detail)
		}
		give := func(n *node) {
			var details []*anypb.Any
			for _, entry := range slices.Backward(e.details[n]) {
				if entry.held != nil {
					details = append(details, entry.held)
				} else if same := byHash[entry.hash]; len(same) > 0 {
					last := len(same) - 1
					details = append(details, same[last])
					taken[same[last]], byHash[entry.hash] = true, same[:last]
				}
			}
			slices.Reverse(details)
			n.attach(details...)
			delete(e.details, n)
		}
		for _, n := range slices.Backward(visible) {
			give(n)
		}
		for i := range e.nodes {
			give(&e.nodes[i])
		}
	}
	e.nodes[0].attach(slices.DeleteFunc(onTop, func(detail *anypb.Any) bool { return taken[detail] })...)
}
