// A grpc-gateway with every option at its default, in front of the address that it is given.
// It prints its own address, and serves until its standard input closes.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"os"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	// A gateway can write only the detail types that are linked into it.
	_ "google.golang.org/genproto/googleapis/rpc/errdetails"

	probev1 "interop/gen/probe/v1"
)

func main() {
	mux := runtime.NewServeMux()
	options := []grpc.DialOption{grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithNoProxy()}
	upstream := "passthrough:///" + os.Args[1]
	if err := probev1.RegisterProbeServiceHandlerFromEndpoint(context.Background(), mux, upstream, options); err != nil {
		log.Fatal(err)
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(listener.Addr())
	go http.Serve(listener, mux)
	if _, err := io.Copy(io.Discard, os.Stdin); err != nil {
		log.Fatal(err)
	}
}
