// Command cockroach serves the errors of cockroachdb/errors through that library's own interceptor.
// It prints its address, and ends when its standard input does.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"net"
	"os"

	echo "github.com/cockroachdb/errors/grpc"
	"github.com/cockroachdb/errors/grpc/middleware"
	"google.golang.org/grpc"
)

type server struct{}

// Echo fails with the error that the request names.
func (server) Echo(_ context.Context, request *echo.EchoRequest) (*echo.EchoReply, error) {
	if fail, ok := failures[request.Text]; ok {
		return nil, fail()
	}
	return &echo.EchoReply{Reply: request.Text}, nil
}

func main() {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	s := grpc.NewServer(grpc.UnaryInterceptor(middleware.UnaryServerInterceptor))
	echo.RegisterEchoerServer(s, server{})
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin)
		s.Stop()
	}()
	fmt.Println(listener.Addr())
	if err := s.Serve(listener); err != nil {
		log.Fatal(err)
	}
}
