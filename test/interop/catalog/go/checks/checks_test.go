// Package checks tests what the generated code does within one process.
package checks

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/timestamppb"

	basev1 "catalog/receiver/base/v1"
	names "catalog/receiver/odd/in"
	shopv1 "catalog/receiver/shop/v1"
)

func sent(domain, reason string, metadata map[string]string) error {
	st, _ := status.New(codes.Aborted, "theirs").WithDetails(
		&errdetails.RetryInfo{}, &errdetails.ErrorInfo{Domain: domain, Reason: reason, Metadata: metadata})
	return st.Err()
}

func decode[T error](t *testing.T, err error) (found T) {
	t.Helper()
	if !errors.As(shopv1.FromShopError(err), &found) {
		t.Fatalf("no %T in %v", found, err)
	}
	return found
}

func equal(t *testing.T, got, want proto.Message) {
	t.Helper()
	if !proto.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestLocalErrorMatchesItsAncestorsOnly(t *testing.T) {
	err := fmt.Errorf("buying: %w", &shopv1.SoldOut{Sku: "tea"})
	var missing *basev1.Missing
	if !errors.Is(err, &shopv1.ItemGone{}) || !errors.As(err, &missing) || missing.Sku != "tea" {
		t.Errorf("the ancestors do not match: %v", missing)
	}
	if errors.Is(&shopv1.ItemGone{}, &shopv1.SoldOut{}) || errors.Is(err, &shopv1.Recalled{}) {
		t.Error("a child or a sibling matches")
	}
	if !errors.Is(&names.Keywords{}, &names.Class{}) || !errors.Is(&names.DateError{}, &names.DateError{}) {
		t.Error("a field called is hides the match")
	}
}

func TestOtherErrorsAreReturnedAsTheyAre(t *testing.T) {
	others := []error{nil, io.EOF, status.Error(codes.NotFound, "plain"), sent("other.example.com", "SOLD_OUT", nil)}
	for _, err := range others {
		if got := shopv1.FromShopError(err); got != err {
			t.Errorf("%v became %v", err, got)
		}
	}
}

func TestReceivedErrorKeepsItsStatusAndText(t *testing.T) {
	original := sent("", "cardRefused", nil)
	err := shopv1.FromShopError(original)
	equal(t, status.Convert(err).Proto(), status.Convert(original).Proto())
	if err.Error() != original.Error() || !errors.Is(err, original) {
		t.Errorf("got %v", err)
	}
	decode[*shopv1.PaymentDeclined](t, fmt.Errorf("calling: %w", original))
}

func TestOtherSpellingsAreReadAndUnreadableFieldsAreNotSet(t *testing.T) {
	equal(t, decode[*shopv1.Scalars](t, sent("shop.example.com", "SCALARS", map[string]string{
		"flag": "True", "blob": "-_8", "at": "1970-01-01t01:00:01.000000002+01:00",
		"i32": "2147483648", "u64": "-1", "ratio": "much", "tier": "TIER_NEW", "set": "",
	})), &shopv1.Scalars{Flag: true, Blob: []byte{251, 255}, At: &timestamppb.Timestamp{Seconds: 1, Nanos: 2}})

	equal(t, decode[*shopv1.Lists](t, sent("shop.example.com", "LISTS", map[string]string{
		"ids": `[1, "2"]`, "tiers": `["TIER_NEW", "TIER_GOLD"]`, "counts": `[1, "x"]`, "texts": `{}`, "times": `[null]`,
	})), &shopv1.Lists{Ids: []int64{1, 2}, Tiers: []basev1.Tier{0, 1}})
}

func TestAnyValueCanBeSent(t *testing.T) {
	at := timestamppb.New(time.Unix(1, 2))
	equal(t, decode[*shopv1.Scalars](t, (&shopv1.Scalars{Text: "a\xffb", Tier: 7, At: at}).GRPCStatus().Err()),
		&shopv1.Scalars{Text: "a\ufffdb", Tier: 7, At: at})

	if got := (*shopv1.SoldOut)(nil).Error(); got != "only 0 of  left" {
		t.Errorf("a nil error says %q", got)
	}
	lists := &shopv1.Lists{Times: []*timestamppb.Timestamp{nil}, Texts: strings.Fields(strings.Repeat("a ", 1e5))}
	if size := proto.Size(lists.GRPCStatus().Proto()); size > 3072 {
		t.Errorf("the status has %d bytes", size)
	}
}
