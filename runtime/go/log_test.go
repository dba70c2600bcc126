package errwire_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"errwire"
	"errwire/testdata/shop"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

func TestDefaultLog(t *testing.T) {
	logged := captureLog(t)
	interceptor := errwire.UnaryServerInterceptor(errwire.Options{})
	for err, want := range map[error]string{
		recalled():                                     "",
		status.Error(codes.NotFound, "mine"):           "",
		errors.New("pool\x1b[2J empty"):                `errwire: /shop.Shop/Buy failed: [UNKNOWN] pool\x1b[2J empty`,
		hop(internal, recalled()):                      "failed (sent as INTERNAL: see Options.Relay): [NOT_FOUND] secret order",
		fmt.Errorf("db: %w", context.DeadlineExceeded): "(sent as DEADLINE_EXCEEDED without its text",
	} {
		_ = intercept(interceptor, err)
		if got := logged.take(); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("for %v, logged %q, want %q", err, got, want)
		}
	}
}

func TestThrows(t *testing.T) {
	logged := captureLog(t)
	interceptor := errwire.UnaryServerInterceptor(errwire.Options{Throws: shop.ShopErrors})
	for _, err := range []error{&shop.ItemGone{}, recalled(), status.Error(codes.Aborted, "mine"), &shop.Denied{}, &shop.Denied{}} {
		wantEqual(t, "code", status.Code(intercept(interceptor, err)), status.Code(err))
	}
	text := logged.take()
	wantEqual(t, "lines", strings.Count(text, "\n"), 1)
	wantTexts(t, text, []string{"/shop.Shop/Buy sent shop.example.com/DENIED, which it does not list"}, nil)

	callGRPC(t, serveConnect(t, errwire.Options{Throws: shop.ShopErrors}, failWith(&shop.ItemGone{})))
	wantTexts(t, logged.take(), []string{"/Watch sent", "/Upload sent", "/Chat sent"}, []string{"/Buy"})
}

func TestHooksThatPanic(t *testing.T) {
	logged := captureLog(t)
	err := hop(errwire.Options{
		Audience:     errwire.Internal,
		AudienceFunc: func(context.Context) errwire.Audience { panic("a") },
		RequestID:    func(context.Context) string { panic("b") },
		OnError:      func(context.Context, error, errwire.Failure) { panic("c") },
	}, recalled())
	wantStatus(t, err, codes.NotFound, "batch b7 was recalled")
	wantTexts(t, logged.take(), []string{"AudienceFunc panicked: a", "RequestID panicked: b", "OnError panicked: c"}, nil)
}
