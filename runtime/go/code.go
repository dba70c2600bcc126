package errwire

import (
	"cmp"

	"google.golang.org/genproto/googleapis/rpc/code"
	"google.golang.org/grpc/codes"
)

// httpStatuses is google.rpc.Code's table, by code.
var httpStatuses = [...]int{200, 499, 500, 400, 504, 404, 409, 403, 429, 400, 409, 400, 501, 500, 503, 500, 401}

var codesByHTTPStatus = map[uint32]codes.Code{
	400: codes.InvalidArgument,
	401: codes.Unauthenticated,
	403: codes.PermissionDenied,
	404: codes.NotFound,
	405: codes.Unimplemented,
	408: codes.DeadlineExceeded,
	409: codes.Aborted,
	410: codes.NotFound,
	416: codes.OutOfRange,
	422: codes.InvalidArgument,
	429: codes.ResourceExhausted,
	499: codes.Canceled,
	501: codes.Unimplemented,
	502: codes.Unavailable,
	503: codes.Unavailable,
	504: codes.DeadlineExceeded,
}

// errorCode returns otherwise for a number that is not the code of an error.
func errorCode[N int32 | uint32](number N, otherwise codes.Code) codes.Code {
	if number < 1 || number > 16 {
		return otherwise
	}
	return codes.Code(number)
}

// ownCode returns the code that was set, directly or as an HTTP status, or else OK.
func (n *node) ownCode() codes.Code {
	switch {
	case n.code != codes.OK || n.httpStatus == 0:
		return n.code
	case n.httpStatus < 500:
		return cmp.Or(codesByHTTPStatus[n.httpStatus], codes.FailedPrecondition)
	}
	return cmp.Or(codesByHTTPStatus[n.httpStatus], codes.Internal)
}

func codeAmong(visible []*node) codes.Code {
	var fallback codes.Code
	for _, n := range visible {
		if c := n.ownCode(); c != codes.OK {
			return c
		}
		fallback = cmp.Or(fallback, n.fallback)
	}
	return cmp.Or(fallback, codes.Unknown)
}

// isFault reports whether c stands for a fault in the server.
func isFault(c codes.Code) bool {
	return c == codes.Unknown || c == codes.Internal || c == codes.DataLoss
}

// isOutage reports whether c says that a call did not get through, rather than what its answer was.
func isOutage(c codes.Code) bool {
	return c == codes.Unavailable || c == codes.DeadlineExceeded || c == codes.Canceled
}

// wordedForCallers reports whether the message of a status without an envelope may be relayed.
// The texts of faults and outages tend to name hosts and internals.
func wordedForCallers(c codes.Code, identified bool) bool {
	return identified || !isFault(c) && !isOutage(c)
}

func codeName(c codes.Code) string {
	return code.Code(c).String()
}

// codeTexts holds, by code, the message of an error that has none which may be sent.
var codeTexts = [...]string{
	"ok", "cancelled", "unknown error", "invalid argument", "deadline exceeded", "not found", "already exists",
	"permission denied", "resource exhausted", "failed precondition", "aborted", "out of range", "unimplemented",
	"internal error", "unavailable", "data loss", "unauthenticated",
}
