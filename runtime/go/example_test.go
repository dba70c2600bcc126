package errwire_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net"
	"time"

	"errwire"
	"errwire/testdata/shop"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/status"
)

type emptyShop struct{ shop.UnimplementedShopServer }

func (emptyShop) Buy(context.Context, *shop.Request) (*shop.Response, error) {
	return nil, errwire.Wrap(&shop.SoldOut{Left: 2}, "counting shelf 7")
}

// A public caller gets the declared error, and not the text around it.
func Example() {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	server := grpc.NewServer(grpc.ChainUnaryInterceptor(errwire.UnaryServerInterceptor(errwire.Options{})))
	shop.RegisterShopServer(server, emptyShop{})
	go server.Serve(listener)
	defer server.Stop()

	conn, err := grpc.NewClient(listener.Addr().String(),
		grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithChainUnaryInterceptor(errwire.UnaryClientInterceptor()))
	if err != nil {
		log.Fatal(err)
	}
	defer conn.Close()

	_, err = shop.NewShopClient(conn).Buy(context.Background(), &shop.Request{})
	if soldOut, ok := errors.AsType[*shop.SoldOut](err); ok {
		fmt.Println(soldOut.Left, status.Convert(err).Message())
	}
	// Output: 2 only 2 left
}

func ExampleWrap() {
	err := errwire.Wrap(&shop.Busy{Waiting: 4}, "joining queue 2", errwire.WithRetryAfter(time.Minute))
	fmt.Println(err)
	fmt.Println(errwire.RetryAfter(err))
	fmt.Println(errwire.UserMessage(err))
	// Output:
	// joining queue 2: the queue is full
	// 1m0s true
	// 4 people are ahead of you.
}

func ExampleFromError() {
	// As a client without interceptors has it.
	err := (&shop.Recalled{Batch: "b7"}).GRPCStatus().Err()

	fmt.Println(errors.Is(err, &shop.ItemGone{}))
	fmt.Println(errors.Is(errwire.FromError(err), &shop.ItemGone{}))
	// Output:
	// false
	// true
}

func ExampleFormat() {
	fmt.Println(errwire.Format(fmt.Errorf("buying tea: %w", &shop.SoldOut{Left: 2})))
	// Output:
	// [NOT_FOUND] buying tea: only 2 left
	// Error: buying tea
	// caused by SoldOut: only 2 left
	//     is: shop.example.com/SOLD_OUT left="2"
	//     code: NOT_FOUND
}
