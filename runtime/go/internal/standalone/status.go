package standalone

import (
	"encoding/base64"
	"net/url"
	"strings"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"
)

// Status builds the status. Proxies and clients refuse large trailers, so it gives up
// the longest texts until they fit in 4096 bytes. A negative retryAfterMs sends no RetryInfo.
func Status(code codes.Code, info *errdetails.ErrorInfo, message, userMessage string, retryAfterMs int64) *status.Status {
	// Node discards a header that starts or ends with a space.
	message = strings.Trim(message, " ")
	for {
		// WithDetails fails only for OK and for text that is not UTF-8.
		st, _ := status.New(code, message).WithDetails(info)
		if userMessage != "" {
			st, _ = st.WithDetails(&errdetails.LocalizedMessage{Locale: "en-US", Message: userMessage})
		}
		if retryAfterMs >= 0 {
			delay := durationpb.New(time.Duration(retryAfterMs) * time.Millisecond)
			st, _ = st.WithDetails(&errdetails.RetryInfo{RetryDelay: delay})
		}
		const headers = 320
		if headers+len(url.QueryEscape(message))+base64.StdEncoding.EncodedLen(proto.Size(st.Proto())) <= 4096 {
			return st
		}
		longest, size := "", -1
		for key, value := range info.Metadata {
			if n := len(key) + len(value); n > size || n == size && key < longest {
				longest, size = key, n
			}
		}
		switch {
		case len(message) > max(size, len(userMessage), 128):
			message = strings.ToValidUTF8(message[:len(message)/2], "") + "..."
		case len(userMessage) > size:
			if userMessage == "" {
				return st
			}
			userMessage = ""
		default:
			delete(info.Metadata, longest)
		}
	}
}
