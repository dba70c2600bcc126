// Command client prints what errors.Is and errors.As find in the error of each call.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"log"
	"os"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	basev1 "catalog/receiver/base/v1"
	front "catalog/receiver/odd/front"
	names "catalog/receiver/odd/in"
	text "catalog/receiver/odd/text"
	shopv1 "catalog/receiver/shop/v1"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// match gives the fields if errors.Is and errors.As both find a T, and nil if neither does.
func match[T any, P interface {
	*T
	error
}](err error) any {
	var found P
	is, as := errors.Is(err, P(new(T))), errors.As(err, &found)
	if is != as {
		return "Is and As disagree"
	}
	if !is {
		return nil
	}
	var fields proto.Message
	switch found := any(found).(type) {
	case *names.FailedError_:
		fields = found.Fields
	case *names.FailedTwiceError:
		fields = found.Fields
	case proto.Message:
		fields = found
	}
	return json.RawMessage(must(protojson.MarshalOptions{EmitDefaultValues: true, AllowPartial: true}.Marshal(fields)))
}

func report(err error, responses int) map[string]any {
	st, userMessage := status.Convert(err), ""
	for _, detail := range st.Details() {
		if localized, ok := detail.(*errdetails.LocalizedMessage); ok {
			userMessage = localized.Message
		}
	}
	return map[string]any{
		"code":        st.Code(),
		"message":     st.Message(),
		"userMessage": userMessage,
		"responses":   responses,
		"matches": map[string]any{
			"Missing":         match[basev1.Missing](err),
			"ItemGone":        match[shopv1.ItemGone](err),
			"SoldOut":         match[shopv1.SoldOut](err),
			"Timeout":         match[shopv1.Cart_HTTPTimeout](err),
			"Scalars":         match[shopv1.Scalars](err),
			"Lists":           match[shopv1.Lists](err),
			"Recalled":        match[shopv1.Recalled](err),
			"NoCredit":        match[shopv1.NoCredit](err),
			"PaymentDeclined": match[shopv1.PaymentDeclined](err),
			"Class":           match[names.Class](err),
			"Keywords":        match[names.Keywords](err),
			"Failed":          match[names.FailedError_](err),
			"FailedTwice":     match[names.FailedTwiceError](err),
			"FrontFailed":     match[front.Failed](err),
			"Hostile":         match[text.Hostile](err),
		},
	}
}

func main() {
	variant, address := os.Args[1], os.Args[2]
	options := []grpc.DialOption{grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithNoProxy()}
	// Any file's function knows the errors of all packages.
	convert := basev1.FromError
	if variant == "with interceptors" {
		convert = func(err error) error { return err }
		options = append(options,
			grpc.WithChainUnaryInterceptor(shopv1.ShopUnaryInterceptor),
			grpc.WithChainStreamInterceptor(shopv1.ShopStreamInterceptor))
	}
	client := shopv1.NewShopServiceClient(must(grpc.NewClient(address, options...)))
	drain := func(recv func() (*shopv1.Response, error)) map[string]any {
		for responses := 0; ; responses++ {
			if _, err := recv(); err != nil {
				return report(convert(err), responses)
			}
		}
	}

	ctx, results := context.Background(), map[string]any{}
	for _, name := range os.Args[3:] {
		request := &shopv1.Request{Name: name}
		upload, chat := must(client.Upload(ctx)), must(client.Chat(ctx))
		must(0, errors.Join(upload.Send(request), chat.Send(request), chat.CloseSend()))
		results[name] = map[string]any{
			"unary":        drain(func() (*shopv1.Response, error) { return client.Buy(ctx, request) }),
			"serverStream": drain(must(client.Watch(ctx, request)).Recv),
			"clientStream": drain(upload.CloseAndRecv),
			"bidi":         drain(chat.Recv),
		}
	}
	must(0, json.NewEncoder(os.Stdout).Encode(results))
}
