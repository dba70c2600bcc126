// Its arguments are "orders" or "gateway", and the address of the next service.
package main

import (
	"fmt"
	"io"
	"log"
	"net"
	"os"

	"errwire"
	"languages/build/shopv1"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
)

func main() {
	conn, err := grpc.NewClient(os.Args[2],
		grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithChainUnaryInterceptor(errwire.UnaryClientInterceptor()))
	if err != nil {
		log.Fatal(err)
	}
	if next := shopv1.NewShopServiceClient(conn); os.Args[1] == "orders" {
		serve(orders{stock: next}, ordersOptions)
	} else {
		serve(gateway{checkout: next}, gatewayOptions)
	}
}

// serve prints its address, and serves until standard input closes.
func serve(service shopv1.ShopServiceServer, options errwire.Options) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	server := grpc.NewServer(grpc.ChainUnaryInterceptor(errwire.UnaryServerInterceptor(options)))
	shopv1.RegisterShopServiceServer(server, service)
	go server.Serve(listener)
	fmt.Println(listener.Addr())
	_, _ = io.Copy(io.Discard, os.Stdin)
}
