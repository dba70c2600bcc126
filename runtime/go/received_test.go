package errwire_test

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"sync"
	"testing"

	"errwire"
	"errwire/testdata/shop"
	"errwire/testdata/standalone"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

func sentByHand(reason, message string, metadata map[string]string) error {
	st, _ := status.New(codes.NotFound, message).WithDetails(&errdetails.ErrorInfo{Domain: "shop.example.com", Reason: reason, Metadata: metadata})
	return errwire.FromError(st.Err())
}

func TestFromErrorLeavesOtherErrors(t *testing.T) {
	for _, err := range []error{nil, io.EOF, recalled(), &standalone.Moved{}, hop(internal, io.EOF)} {
		wantEqual(t, "FromError", errwire.FromError(err), err)
	}
	original := status.Error(codes.NotFound, "gone")
	wantEqual(t, "text", errwire.FromError(original).Error(), original.Error())
	wantEqual(t, "is the original", errors.Is(errwire.FromError(original), original), true)
}

func TestAsKeepsTheSendersMessage(t *testing.T) {
	err := sentByHand("WITHDRAWN", "lot 7 is off sale", map[string]string{"batch": "7"})
	child, _ := errors.AsType[*shop.Recalled](err)
	parent, _ := errors.AsType[*shop.ItemGone](err)
	runtime.GC()
	wantEqual(t, "batch", child.GetBatch(), "7")
	wantEqual(t, "the child's text", child.Error(), "lot 7 is off sale")
	wantEqual(t, "the parent's text", parent.Error(), "lot 7 is off sale")
}

func TestLocalErrorIsNeverTakenForACollectedOne(t *testing.T) {
	err := sentByHand("DENIED", "theirs", nil)
	for range 20 {
		for range 100 {
			_, _ = errors.AsType[*shop.Denied](err)
		}
		runtime.GC()
		for range 100 {
			wantEqual(t, "text", error(&shop.Denied{}).Error(), "not allowed")
		}
	}
}

func TestEveryVisibleIdentityMatches(t *testing.T) {
	local := errors.Join(fmt.Errorf("%w: %w", &shop.Denied{}, &standalone.Moved{Shelf: 3}), errwire.Wrap(&shop.SoldOut{Left: 2}, "x"))
	relay := errwire.Options{Relay: errwire.Relay{All: true}}
	for name, err := range map[string]error{
		"local": local, "public": hop(errwire.Options{}, local), "two hops": hop(relay, hop(internal, local)),
	} {
		moved, _ := errors.AsType[*standalone.Moved](err)
		soldOut, _ := errors.AsType[*shop.SoldOut](err)
		got := fmt.Sprint(errors.Is(err, &shop.Denied{}), errors.Is(err, &standalone.Missing{}), errors.Is(err, &shop.Busy{}), moved.GetShelf(), soldOut.GetLeft())
		wantEqual(t, name, got, "true true false 3 2")
		wantEqual(t, name, errwire.UserMessage(err), "Try shelf 3.")
	}
}

func TestGoroutinesShareAReceivedError(t *testing.T) {
	err := hop(internal, errwire.Wrap(recalled(), "", errwire.WithDetails(&errdetails.RequestInfo{})))
	var group sync.WaitGroup
	for _, options := range []errwire.Options{internal, {Relay: errwire.Relay{All: true}}, {Audience: errwire.Internal, MaxBytes: 500}} {
		group.Go(func() {
			_, ok := errors.AsType[*shop.Recalled](hop(options, err))
			wantEqual(t, "matches", ok, true)
		})
	}
	group.Wait()
}

func TestWrap(t *testing.T) {
	wantEqual(t, "Wrap(nil)", errwire.Wrap(nil, "x"), nil)
	err := errwire.Wrap(errwire.Wrap(errwire.Wrap(io.EOF, "a"), ""), "b")
	wantEqual(t, "text", fmt.Sprintf("%v|%q", err, err), `b: a: EOF|"b: a: EOF"`)
	wantEqual(t, "is", errors.Is(err, io.EOF), true)
	_, file, _, _ := runtime.Caller(0)
	wantTexts(t, fmt.Sprintf("%+v", err), []string{"TestWrap (received_test.go:"}, []string{file, "runtime.goexit"})
}
