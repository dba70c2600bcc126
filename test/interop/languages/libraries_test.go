package main

import (
	"context"
	"strings"
	"testing"

	"errwire"
	"errwire/testdata/shop"

	cockroach "github.com/cockroachdb/errors"
	juju "github.com/juju/errors"
	pkg "github.com/pkg/errors"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

func TestOtherLibrariesErrors(t *testing.T) {
	for name, wrap := range map[string]func(error, string) error{
		"pkg/errors":         func(err error, text string) error { return pkg.Wrap(err, text) },
		"cockroachdb/errors": func(err error, text string) error { return cockroach.Wrap(err, text) },
		"juju/errors":        func(err error, text string) error { return juju.Annotate(err, text) },
	} {
		t.Run(name, func(t *testing.T) {
			err := wrap(wrap(&shop.SoldOut{Left: 2}, "secret shelf"), "secret order")
			internal := send(t, errwire.Options{Audience: errwire.Internal}, err)
			if got := status.Convert(internal).Message(); got != err.Error() {
				t.Errorf("an internal caller got %q", got)
			}
			if trace := errwire.Format(internal); !strings.Contains(trace, ".TestOtherLibrariesErrors.func") {
				t.Errorf("no frame in %s", trace)
			}
			public := status.Convert(send(t, errwire.Options{}, err))
			if public.Code() != codes.NotFound || strings.Contains(public.Proto().String(), "secret") {
				t.Errorf("a public caller got %v", public.Proto())
			}
		})
	}
}

// send returns what the client of a server gets, whose handler returns err.
func send(t *testing.T, options errwire.Options, err error) error {
	address := serveGRPC(options, func(context.Context, string, *text) error { return err })
	return errwire.FromError(callGRPC()(t.Context(), address, encode([]step{{"do": "return"}, {"address": ""}})))
}
