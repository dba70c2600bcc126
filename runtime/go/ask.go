package errwire

import (
	"slices"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
)

func visibleIn(err error) []*node {
	if err == nil {
		return nil
	}
	return new(treeBuilder).build(err, 0).visible()
}

// HTTPStatus returns the HTTP status that err declares, or else the one for its code. It is 200 for nil.
func HTTPStatus(err error) int {
	if err == nil {
		return httpStatuses[codes.OK]
	}
	visible := visibleIn(err)
	if at := slices.IndexFunc(visible, func(n *node) bool { return n.ownCode() != codes.OK }); at >= 0 {
		if status := visible[at].httpStatus; status != 0 {
			return int(status)
		}
	}
	return httpStatuses[codeAmong(visible)]
}

// RetryAfter returns how long to wait before trying again, if err says so.
func RetryAfter(err error) (time.Duration, bool) {
	delay := firstDetail[errdetails.RetryInfo](visibleIn(err)...).GetRetryDelay()
	return max(delay.AsDuration(), 0), delay != nil
}

// UserMessage returns the first text in err that is meant for an end user, or "".
func UserMessage(err error) string {
	return firstDetail[errdetails.LocalizedMessage](visibleIn(err)...).GetMessage()
}

// IsTruncated reports whether something was left out of err to keep it within a budget or a bound.
func IsTruncated(err error) bool {
	return slices.ContainsFunc(visibleIn(err), func(n *node) bool { return n.truncated })
}
