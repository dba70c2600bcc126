// The Go rows of the benchmark. "serve WORK" prints each side's address. "call WORK ADDRESSES" prints
// each side's calls a second in each round, and the bytes of its trailers.
package main

import (
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"io"
	"log"
	"maps"
	"net"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"errwire"
	"errwire/testdata/shop"

	cockroach "github.com/cockroachdb/errors"
	"github.com/cockroachdb/errors/grpc/middleware"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
)

const (
	rounds   = 9
	turns    = 5
	turn     = 100 * time.Millisecond
	inFlight = 64
)

type side struct {
	shop.UnimplementedShopServer
	server grpc.UnaryServerInterceptor
	client grpc.UnaryClientInterceptor
	fail   func() error
	right  func(error) bool
}

func (s side) Buy(context.Context, *shop.Request) (*shop.Response, error) {
	return &shop.Response{}, s.fail()
}

func succeed() error       { return nil }
func isNil(err error) bool { return err == nil }

var errSoldOut = errors.New("only 2 left")

var (
	server = errwire.UnaryServerInterceptor(errwire.Options{Audience: errwire.Internal, Service: "shop"})
	client = errwire.UnaryClientInterceptor()
)

var works = map[string]map[string]side{
	"succeed": {
		"errwire":       {server: server, client: client, fail: succeed, right: isNil},
		"plain grpc-go": {fail: succeed, right: isNil},
	},
	"fail": {
		"errwire": {
			server: server,
			client: client,
			fail:   func() error { return errwire.Wrap(errwire.Wrap(&shop.SoldOut{Left: 2}, "counting"), "buying") },
			right:  func(err error) bool { return errors.Is(err, &shop.SoldOut{}) },
		},
		"cockroachdb/errors": {
			server: middleware.UnaryServerInterceptor,
			client: middleware.UnaryClientInterceptor,
			fail:   func() error { return cockroach.Wrap(cockroach.Wrap(errSoldOut, "counting"), "buying") },
			right:  func(err error) bool { return cockroach.Is(err, errSoldOut) },
		},
	},
}

func (s side) serve() (address string) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(err)
	server := grpc.NewServer(grpc.UnaryInterceptor(s.server))
	shop.RegisterShopServer(server, s)
	go server.Serve(listener)
	return listener.Addr().String()
}

func dial(address string, interceptor grpc.UnaryClientInterceptor) func() error {
	conn, err := grpc.NewClient("passthrough:///"+address, grpc.WithNoProxy(),
		grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithUnaryInterceptor(interceptor))
	check(err)
	client := shop.NewShopClient(conn)
	return func() error {
		_, err := client.Buy(context.Background(), &shop.Request{})
		return err
	}
}

// rate keeps calls in flight for one turn, and returns the calls a second.
func (s side) rate(call func() error) float64 {
	var calls atomic.Int64
	var callers sync.WaitGroup
	start := time.Now()
	for range inFlight {
		callers.Go(func() {
			for ; time.Since(start) < turn; calls.Add(1) {
				if err := call(); !s.right(err) {
					log.Fatalf("a wrong result: %v", err)
				}
			}
		})
	}
	callers.Wait()
	return float64(calls.Load()) / time.Since(start).Seconds()
}

func measure(sides map[string]side, addresses map[string]string) any {
	calls, bytes := map[string]func() error{}, map[string]int{}
	for name, s := range sides {
		calls[name] = dial(addresses[name], s.client)
		st := status.Convert(dial(addresses[name], nil)())
		bytes[name] = len(st.Message()) + base64.RawStdEncoding.EncodedLen(proto.Size(st.Proto()))
	}
	names := slices.Sorted(maps.Keys(sides))
	var all []map[string]float64
	for range 1 + rounds {
		round := map[string]float64{}
		for range turns {
			slices.Reverse(names)
			for _, name := range names {
				round[name] += sides[name].rate(calls[name]) / turns
			}
		}
		all = append(all, round)
	}
	// The first round warms up.
	return map[string]any{"rounds": all[1:], "bytes": bytes}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func main() {
	sides, addresses, out := works[os.Args[2]], map[string]string{}, json.NewEncoder(os.Stdout)
	if os.Args[1] == "call" {
		check(json.Unmarshal([]byte(os.Args[3]), &addresses))
		check(out.Encode(measure(sides, addresses)))
		return
	}
	for name, s := range sides {
		addresses[name] = s.serve()
	}
	check(out.Encode(addresses))
	_, _ = io.Copy(io.Discard, os.Stdin)
}
