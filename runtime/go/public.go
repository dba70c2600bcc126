package errwire

import (
	"cmp"
	"slices"

	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/types/known/anypb"
)

// aggregateError is the one JavaScript class that a public caller learns of: that of a join.
const aggregateError = 7

// publicView returns all that a public caller may see of the error, but for the unwanted details.
func publicView(whole *node, relay Relay, unwanted func(*anypb.Any) bool) *node {
	root := relay.withhold(whole)
	visible := root.visible()
	fixed := codeTexts[codeAmong(visible)]
	view := prune(root, saysSomething, func(n *node, leaf bool) *node {
		sent := publicNode(n, leaf, fixed)
		sent.details = slices.DeleteFunc(sent.details, unwanted)
		return sent
	})
	view.text, view.mode = fixed, modeReplace
	if at := slices.IndexFunc(visible, func(n *node) bool { return n.hasPublic }); at >= 0 {
		view.text = visible[at].public
	}
	view.truncated = slices.ContainsFunc(visible, func(n *node) bool { return n.truncated })
	return view
}

func saysSomething(n *node) bool {
	return n.hasPublic || len(n.claims) > 0 || len(n.hints) > 0 ||
		cmp.Or(n.ownCode(), n.fallback) != codes.OK || len(publicDetails(n)) > 0
}

// publicNode names each thing that is sent, so that whatever a node gains later stays private.
func publicNode(n *node, leaf bool, fixed string) *node {
	sent := &node{
		text:       n.public,
		public:     n.public,
		hasPublic:  n.hasPublic,
		claims:     withoutUnknown(n.claims),
		code:       n.code,
		fallback:   n.fallback,
		httpStatus: n.httpStatus,
		details:    publicDetails(n),
		hints:      n.hints,
		retryAfter: n.retryAfter,
	}
	if !n.hasPublic && leaf {
		sent.text = fixed
	} else if !n.hasPublic {
		sent.mode = modePrepend
	}
	if n.builtin == aggregateError {
		sent.builtin = aggregateError
	}
	return sent
}

func publicDetails(n *node) []*anypb.Any {
	return slices.DeleteFunc(slices.Clone(n.details), func(d *anypb.Any) bool { return isPrivate(d, isReceived(n)) })
}
