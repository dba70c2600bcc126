package errwire

import (
	"strings"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/known/anypb"
	"google.golang.org/protobuf/types/known/durationpb"
)

const (
	envelopeType    = "errwire.v1.Envelope"
	errorInfoType   = "google.rpc.ErrorInfo"
	requestInfoType = "google.rpc.RequestInfo"
)

func typeName(detail *anypb.Any) string {
	url := detail.GetTypeUrl()
	return url[strings.LastIndexByte(url, '/')+1:]
}

func packed(name string, value []byte) *anypb.Any {
	return &anypb.Any{TypeUrl: "type.googleapis.com/" + name, Value: value}
}

// pack returns no detail for a message that cannot be marshaled, so that the error still goes out.
func pack(m proto.Message) []*anypb.Any {
	if detail, ok := m.(*anypb.Any); ok {
		return []*anypb.Any{detail}
	}
	detail, err := anypb.New(m)
	if err != nil {
		return nil
	}
	return []*anypb.Any{detail}
}

type messagePointer[M any] interface {
	*M
	proto.Message
}

// unpack returns nil for a detail of another type, or a corrupt one.
func unpack[M any, P messagePointer[M]](detail *anypb.Any) P {
	if typeName(detail) != string(proto.MessageName(P(nil))) {
		return nil
	}
	m := P(new(M))
	if proto.Unmarshal(detail.Value, m) != nil {
		return nil
	}
	return m
}

func firstDetail[M any, P messagePointer[M]](nodes ...*node) P {
	for _, n := range nodes {
		for _, detail := range n.details {
			if m := unpack[M, P](detail); m != nil {
				return m
			}
		}
	}
	return nil
}

func (n *node) setRetryAfter(delay time.Duration) {
	n.retryAfter = &delay
	n.attach(pack(&errdetails.RetryInfo{RetryDelay: durationpb.New(delay)})...)
}

// isStandard reports whether every gateway knows this type.
func isStandard(name string) bool {
	return errdetails.File_google_rpc_error_details_proto.Messages().ByName(protoreflect.FullName(name).Name()) != nil &&
		protoreflect.FullName(name).Parent() == "google.rpc"
}

// isPrivate reports whether details of this type are known to hold a stack: google.rpc's,
// Temporal's, BuildKit's and cockroachdb/errors'. In a received error, a Status or an Any may hold
// any of those, or an internal envelope.
func isPrivate(detail *anypb.Any, received bool) bool {
	name := typeName(detail)
	switch name {
	case "google.rpc.Status", "google.protobuf.Any":
		return received
	case "google.rpc.DebugInfo", "stack.Stack", "stack.Stack+json",
		"temporal.api.errordetails.v1.QueryFailedFailure",
		"temporal.api.errordetails.v1.MultiOperationExecutionFailure":
		return true
	}
	return strings.HasPrefix(name, "cockroach.errorspb.") || strings.HasPrefix(name, "temporal.api.failure.v1.")
}

// The hashes tie an envelope to the details beside it. envelope.proto defines them.
const (
	hashOffset = 2166136261
	hashPrime  = 16777619
)

func hashText(parts ...string) uint32 {
	hash := uint32(hashOffset)
	for _, part := range parts {
		for _, r := range part {
			hash = (hash ^ uint32(r)) * hashPrime
		}
	}
	return hash
}

func hashDetail(detail *anypb.Any) uint32 {
	hash := hashText(typeName(detail))
	for _, b := range detail.GetValue() {
		hash = (hash ^ uint32(b)) * hashPrime
	}
	return hash
}

func hashErrorInfo(info *errdetails.ErrorInfo) uint32 {
	if info == nil {
		return 0
	}
	sum := hashText(info.Domain, "/", info.Reason)
	for key, value := range info.Metadata {
		sum += hashText(key, "=", value)
	}
	return sum
}
