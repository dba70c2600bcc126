package errwire_test

import (
	"errors"
	"strings"
	"testing"

	"errwire"
	"errwire/testdata/shop"

	"google.golang.org/grpc/codes"
)

// FuzzStatus reads any bytes as a call's details, asks about them, prints them and sends them on.
func FuzzStatus(f *testing.F) {
	for _, c := range readSuite(f).Cases {
		if details := c.bytes(); len(details) < 4096 {
			f.Add(uint8(c.Code-1), details, uint16(len(details)))
		}
	}
	f.Fuzz(func(t *testing.T, number uint8, details []byte, room uint16) {
		code := codes.Code(1 + number%16)
		err := receive(int32(code), "the message", details)
		wantEqual(t, "message", errwire.Message(err), "the message")
		if _, ok := errors.AsType[*shop.ItemGone](err); ok != errors.Is(err, &shop.ItemGone{}) {
			t.Error("errors.Is and errors.As disagree")
		}
		if printed := errwire.Format(err); strings.ContainsAny(printed, "\x1b\r\x00") {
			t.Errorf("printed %q", printed)
		}
		maxBytes := 1024 + int(room%4096)
		for _, options := range []errwire.Options{{Audience: errwire.Internal}, {Relay: errwire.Relay{All: true}}} {
			options.MaxBytes = maxBytes
			sent := answer(options, err)
			wantEqual(t, "code", codes.Code(sent.Code), code)
			wantEqual(t, "within the budget", blockSize(sent) <= maxBytes, true)
			if next := hop(options, err); !errwire.IsTruncated(next) {
				wantEqual(t, "is", errors.Is(next, &shop.SoldOut{}), errors.Is(err, &shop.SoldOut{}))
			}
		}
		if sent := answer(errwire.Options{}, err); len(sent.Details) > 0 {
			t.Errorf("relayed %v", sent)
		}
	})
}
