// Command server fails each call with the error that its request names.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"math"
	"net"
	"os"
	"strings"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/timestamppb"

	basev1 "catalog/sender/base/v1"
	front "catalog/sender/odd/front"
	names "catalog/sender/odd/in"
	text "catalog/sender/odd/text"
	shopv1 "catalog/sender/shop/v1"
)

var at = timestamppb.New(time.Date(2030, 1, 2, 3, 4, 5, 670e6, time.UTC))

var failures = map[string]error{
	"parent":  &shopv1.ItemGone{},
	"child":   &shopv1.SoldOut{LeftInStock: 2, Sku: "tea"},
	"wrapped": fmt.Errorf("buying: %w", errors.Join(&shopv1.SoldOut{LeftInStock: 2, Sku: "tea"})),
	"nested":  &shopv1.Cart_HTTPTimeout{},
	"scalars": &shopv1.Scalars{
		Text: `é "🙂"`, Flag: true,
		I32: math.MinInt32, U32: math.MaxUint32, S32: -3, F32: 4, Sf32: -5,
		I64: math.MinInt64, U64: math.MaxUint64, S64: -9007199254740993, F64: 9007199254740993, Sf64: -6,
		Single: 0.1, Ratio: 1e21, Blob: []byte{251, 255}, Tier: basev1.Tier_TIER_GOLD, At: at, Set: proto.Int32(0),
	},
	"zeros": &shopv1.Scalars{},
	"lists": &shopv1.Lists{
		Texts:  []string{"a", `"<é>"`, "", "null"},
		Flags:  []bool{true, false},
		Counts: []int32{1, -2},
		Ids:    []int64{9007199254740993, 0},
		Ratios: []float64{2, 1.5e-7, 0.00001, math.NaN(), math.Inf(1), math.Inf(-1)},
		Blobs:  [][]byte{{251, 255}, nil},
		Tiers:  []basev1.Tier{basev1.Tier_TIER_GOLD, 0},
		Times:  []*timestamppb.Timestamp{at, {}},
	},
	"edition": &shopv1.Recalled{Note: "glass"},
	"lacking": &shopv1.NoCredit{Owed: 5, Dropped: "x", Retyped: "five"},
	"former":  &shopv1.CardRefused{Bank: "north"},
	"unheard": &shopv1.Embargoed{},
	"keywords": &names.Keywords{
		Class: "a", From: "b", Is: "c", Self: "d", Dashed: "e", Constructor: proto.String("f"), Code: "g",
	},
	"clash":      &names.FailedTwiceError{Fields: &names.FailedTwice{Error: "disk"}},
	"distant":    &front.Failed{},
	"hostile":    &text.Hostile{Text: "{text}"},
	"huge":       fmt.Errorf("buying: %w", &shopv1.SoldOut{LeftInStock: 2, Sku: strings.Repeat("é", 50_000)}),
	"undeclared": errors.New("broken"),
}

type shop struct {
	shopv1.UnimplementedShopServiceServer
}

func (shop) Buy(_ context.Context, request *shopv1.Request) (*shopv1.Response, error) {
	return nil, failures[request.Name]
}

func (shop) Watch(request *shopv1.Request, stream shopv1.ShopService_WatchServer) error {
	if err := stream.Send(&shopv1.Response{}); err != nil {
		return err
	}
	return failures[request.Name]
}

func (shop) Upload(stream shopv1.ShopService_UploadServer) error {
	request, err := stream.Recv()
	if err != nil {
		return err
	}
	return failures[request.Name]
}

func (s shop) Chat(stream shopv1.ShopService_ChatServer) error {
	request, err := stream.Recv()
	if err != nil {
		return err
	}
	return s.Watch(request, stream)
}

func main() {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	server := grpc.NewServer()
	shopv1.RegisterShopServiceServer(server, shop{})
	fmt.Println(listener.Addr())
	go func() { log.Fatal(server.Serve(listener)) }()
	_, _ = io.Copy(io.Discard, os.Stdin)
}
