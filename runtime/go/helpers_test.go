package errwire_test

import (
	"context"
	"encoding/base64"
	"log"
	"net/url"
	"strings"
	"sync"
	"testing"

	"errwire"

	spb "google.golang.org/genproto/googleapis/rpc/status"
	"google.golang.org/grpc"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
)

var internal = errwire.Options{Audience: errwire.Internal, Service: "shop"}

// quiet turns the default log off.
func quiet(options errwire.Options) errwire.Options {
	if options.OnError == nil {
		options.OnError = func(context.Context, error, errwire.Failure) {}
	}
	return options
}

// intercept returns what the interceptor makes of a handler's error.
func intercept(interceptor grpc.UnaryServerInterceptor, err error) error {
	info := &grpc.UnaryServerInfo{FullMethod: "/shop.Shop/Buy"}
	_, err = interceptor(context.Background(), nil, info, func(context.Context, any) (any, error) { return nil, err })
	return err
}

// answer returns the status that a server sends for err.
func answer(options errwire.Options, err error) *spb.Status {
	return status.Convert(intercept(errwire.UnaryServerInterceptor(quiet(options)), err)).Proto()
}

// hop returns err as that server's client has it.
func hop(options errwire.Options, err error) error {
	st := answer(options, err)
	return receive(st.Code, st.Message, marshal(st))
}

func marshal(m proto.Message) []byte {
	b, err := proto.Marshal(m)
	if err != nil {
		panic(err)
	}
	return b
}

// blockSize counts a trailers-only response as HTTP/2 does.
func blockSize(st *spb.Status) (size int) {
	fields := []string{":status200", "content-typeapplication/grpc", "grpc-status16", "grpc-message" + url.PathEscape(st.Message)}
	if len(st.Details) > 0 {
		fields = append(fields, "grpc-status-details-bin"+base64.StdEncoding.EncodeToString(marshal(st)))
	}
	for _, field := range fields {
		size += len(field) + 32
	}
	return size
}

func wantTexts(t *testing.T, in string, holds, lacks []string) {
	t.Helper()
	for _, text := range holds {
		if !strings.Contains(in, text) {
			t.Errorf("%q is not in %.3000q", text, in)
		}
	}
	for _, text := range lacks {
		if strings.Contains(in, text) {
			t.Errorf("%q is in %.3000q", text, in)
		}
	}
}

func wantEqual[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

type logged struct {
	mu   sync.Mutex
	text strings.Builder
}

func (l *logged) Write(b []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(b)
}

// take returns what has been logged since the last call.
func (l *logged) take() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	defer l.text.Reset()
	return l.text.String()
}

func captureLog(t *testing.T) *logged {
	l, before := &logged{}, log.Writer()
	log.SetOutput(l)
	t.Cleanup(func() { log.SetOutput(before) })
	return l
}
