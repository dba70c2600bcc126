import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import grpc
from shop.v1.shop_pb2 import BuyRequest, BuyResponse
from shop.v1.shop_pb2_grpc import add_ShopServiceServicer_to_server


def serve(
    buy: Callable[[BuyRequest, grpc.ServicerContext], BuyResponse], interceptor: grpc.ServerInterceptor
) -> None:
    """Prints its address, and serves until standard input closes."""
    server = grpc.server(ThreadPoolExecutor(), interceptors=[interceptor])
    add_ShopServiceServicer_to_server(SimpleNamespace(Buy=buy), server)
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    print(f"127.0.0.1:{port}", flush=True)
    sys.stdin.read()
    server.stop(None)
