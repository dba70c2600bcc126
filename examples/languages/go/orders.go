package main

import (
	"context"

	"errwire"
	"languages/build/shopv1"
)

var ordersOptions = errwire.Options{Audience: errwire.Internal, Service: "orders (Go)"}

type orders struct {
	shopv1.UnimplementedShopServiceServer
	stock shopv1.ShopServiceClient
}

func (o orders) Buy(ctx context.Context, request *shopv1.BuyRequest) (*shopv1.BuyResponse, error) {
	response, err := o.stock.Buy(ctx, request)
	if err != nil {
		return nil, errwire.Wrap(err, "reserving "+request.Sku)
	}
	return response, nil
}
