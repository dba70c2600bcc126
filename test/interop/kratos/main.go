// A go-kratos HTTP server whose routes fail. It prints its address, and ends with its standard input.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"net"
	"os"

	"github.com/go-kratos/kratos/v2/errors"
	kratoslog "github.com/go-kratos/kratos/v2/log"
	"github.com/go-kratos/kratos/v2/transport/http"
)

var failures = map[string]error{
	"/limited": errors.New(429, "RATE_LIMITED", "slow down").WithMetadata(map[string]string{"limit": "60"}),
	"/teapot":  errors.New(418, "TEAPOT", ""),
	"/crash":   fmt.Errorf("dialing SECRET: %w", io.EOF),
}

func main() {
	kratoslog.SetLogger(kratoslog.NewStdLogger(io.Discard))
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	server := http.NewServer(http.Listener(listener), http.Address(listener.Addr().String()))
	for path, failure := range failures {
		server.Route("/").GET(path, func(http.Context) error { return failure })
	}
	go func() { log.Fatal(server.Start(context.Background())) }()
	fmt.Println(listener.Addr())
	_, _ = io.Copy(io.Discard, os.Stdin)
}
