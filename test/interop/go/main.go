// A Go peer that holds no errwire code.
//
//	peer serve [upstream]     prints its address, and serves until its standard input closes
//	peer call address         reads requests as JSON lines, and prints what each call's error holds
package main

import (
	"log"
	"os"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	probev1 "interop/gen/probe/v1"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func connect(address string) probev1.ProbeServiceClient {
	options := []grpc.DialOption{grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithNoProxy()}
	return probev1.NewProbeServiceClient(must(grpc.NewClient("passthrough:///"+address, options...)))
}

func main() {
	var peer probev1.ProbeServiceClient
	if len(os.Args) > 2 {
		peer = connect(os.Args[2])
	}
	if os.Args[1] == "serve" {
		serve(peer)
	} else {
		callAll(peer)
	}
}
