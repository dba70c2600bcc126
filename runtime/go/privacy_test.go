package errwire_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"errwire"
	"errwire/testdata/shop"
	"errwire/testdata/standalone"

	"connectrpc.com/connect"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// randomError has "secret" in each place that is private, whatever a server relays.
func randomError(r *rand.Rand, depth int) error {
	secret := "secret" + strings.Repeat("é\xff ", r.IntN(2)*r.IntN(400))
	if depth == 0 {
		leaves := []error{
			errors.New(secret), context.Canceled, &shop.SoldOut{Left: 1}, &shop.Recalled{Batch: "b"}, &shop.Busy{},
			&standalone.Moved{}, status.Error(codes.Aborted, "mine"), errwire.FromError(status.Error(codes.Unavailable, secret)),
		}
		return leaves[r.IntN(len(leaves))]
	}
	below := randomError(r, r.IntN(depth))
	upstream := errwire.Options{Audience: errwire.Internal, Service: secret, MaxBytes: 600 + r.IntN(4000)}
	switch r.IntN(8) {
	case 0:
		return fmt.Errorf("%s: %w", secret, below)
	case 1:
		return fmt.Errorf("%w (%s) %w", randomError(r, depth-1), secret, below)
	case 2:
		return errors.Join(below, randomError(r, depth-1))
	case 3:
		return errwire.Wrap(below, secret, errwire.WithDetails(&errdetails.DebugInfo{Detail: "secret"}, &errdetails.Help{}))
	case 4:
		return connect.NewError(connect.Code(1+r.IntN(16)), errwire.Wrap(below, secret))
	case 5:
		return embedding{&shop.Denied{}, below}
	case 6:
		// As a client without interceptors has it.
		return status.ErrorProto(answer(upstream, errwire.Wrap(below, secret)))
	}
	return hop(upstream, below)
}

func TestNothingPrivateReachesThePublic(t *testing.T) {
	relays := []errwire.Relay{{}, {All: true}, {Errors: []error{&shop.ItemGone{}}}, {Domains: []string{"shop.example.com"}}}
	for seed := range uint64(600) {
		r := rand.New(rand.NewPCG(seed, 0))
		err := randomError(r, 6)
		options := errwire.Options{Service: "secret", Relay: relays[seed%4], MaxBytes: 600 + r.IntN(4000), NoEnvelope: r.IntN(8) == 0}
		sent := answer(options, err)
		wantTexts(t, string(marshal(sent)), nil, []string{"secret", "_test.go", "randomError", "DebugInfo"})
		wantEqual(t, "within the budget", blockSize(sent) <= options.MaxBytes, true)
		if t.Failed() {
			t.Fatalf("seed %d: %s", seed, errwire.Format(err))
		}
	}
}
