package main

import (
	"context"

	"errwire"
	"languages/build/shopv1"
)

var gatewayOptions = errwire.Options{Relay: errwire.Relay{Errors: []error{&shopv1.SoldOut{}}}}

type gateway struct {
	shopv1.UnimplementedShopServiceServer
	checkout shopv1.ShopServiceClient
}

func (g gateway) Buy(ctx context.Context, request *shopv1.BuyRequest) (*shopv1.BuyResponse, error) {
	return g.checkout.Buy(ctx, request)
}
