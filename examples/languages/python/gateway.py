import sys

import errwire
import grpc
from serve import serve
from shop.v1.shop_errwire import SoldOut
from shop.v1.shop_pb2 import BuyRequest, BuyResponse
from shop.v1.shop_pb2_grpc import ShopServiceStub

checkout = ShopServiceStub(grpc.insecure_channel(sys.argv[1]))


def buy(request: BuyRequest, context: grpc.ServicerContext) -> BuyResponse:
    return checkout.Buy(request)


serve(buy, errwire.ServerInterceptor(relay=[SoldOut]))
