import errwire
import grpc
from serve import serve
from shop.v1.shop_errwire import SoldOut
from shop.v1.shop_pb2 import BuyRequest, BuyResponse

STOCK = {"tea": 2}


def take(sku: str, count: int) -> None:
    if count > STOCK[sku]:
        raise ValueError(f"shelf 7 has no {count} of {sku}")
    STOCK[sku] -= count


def buy(request: BuyRequest, context: grpc.ServicerContext) -> BuyResponse:
    try:
        take(request.sku, request.count)
    except ValueError as error:
        raise SoldOut(left=STOCK[request.sku]) from error
    return BuyResponse()


serve(buy, errwire.ServerInterceptor(audience="internal", service="stock (Python)"))
