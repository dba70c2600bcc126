"""Fails each call with the error that its request names."""

import asyncio
import math
import sys
from collections.abc import AsyncIterator, Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta, timezone

import grpc
from base.v1.errors_errwire import AsyncServerInterceptor, ServerInterceptor
from odd.front import child_errwire as front
from odd.in_ import _2_names_errwire as names
from odd.text.text_errwire import Hostile
from shop.v1 import shop_errwire as shop
from shop.v1.changed_errwire import CardRefused, Embargoed, NoCredit
from shop.v1.recall_errwire import Recalled
from shop.v1.shop_pb2 import Request, Response
from shop.v1.shop_pb2_grpc import add_ShopServiceServicer_to_server

AT = datetime(2030, 1, 2, 5, 4, 5, 670_000, timezone(timedelta(hours=2)))


class OutOfTea(shop.SoldOut):
    """A subclass of the server's own is sent as the declared error."""


ERRORS: dict[str, Callable[[], Exception]] = {
    "parent": shop.ItemGone,
    "child": lambda: shop.SoldOut(left_in_stock=2, sku="tea"),
    "wrapped": lambda: OutOfTea(left_in_stock=2, sku="tea"),
    "nested": shop.Cart_HTTPTimeout,
    "scalars": lambda: shop.Scalars(
        text='é "🙂"',
        flag=True,
        i32=-(2**31),
        u32=2**32 - 1,
        s32=-3,
        f32=4,
        sf32=-5,
        i64=-(2**63),
        u64=2**64 - 1,
        s64=-(2**53) - 1,
        f64=2**53 + 1,
        sf64=-6,
        single=0.1,
        ratio=1e21,
        blob=b"\xfb\xff",
        tier="TIER_GOLD",
        at=AT,
        set=0,
    ),
    "zeros": shop.Scalars,
    "lists": lambda: shop.Lists(
        texts=["a", '"<é>"', "", "null"],
        flags=[True, False],
        counts=[1, -2],
        ids=[2**53 + 1, 0],
        ratios=[2, 1.5e-7, 0.00001, math.nan, math.inf, -math.inf],
        blobs=[b"\xfb\xff", b""],
        tiers=["TIER_GOLD", "TIER_UNSPECIFIED"],
        times=[AT, datetime.fromtimestamp(0, AT.tzinfo)],
    ),
    "edition": lambda: Recalled(note="glass"),
    "lacking": lambda: NoCredit(owed=5, dropped="x", retyped="five"),
    "former": lambda: CardRefused(bank="north"),
    "unheard": Embargoed,
    "keywords": lambda: names.Keywords(
        class_="a", from_="b", is_="c", self_="d", dashed="e", constructor="f", code="g"
    ),
    "clash": lambda: names.FailedTwice(error="disk"),
    "distant": front.Failed,
    "hostile": lambda: Hostile(text="{text}"),
    "huge": lambda: shop.SoldOut(left_in_stock=2, sku="é" * 50_000),
    "undeclared": lambda: RuntimeError("broken"),
}


class Shop:
    def Buy(self, request: Request, context: object) -> Response:
        raise ERRORS[request.name]()

    def Watch(self, request: Request, context: object) -> Iterator[Response]:
        yield Response()
        raise ERRORS[request.name]()

    def Upload(self, requests: Iterator[Request], context: object) -> Response:
        return self.Buy(next(requests), context)

    def Chat(self, requests: Iterator[Request], context: object) -> Iterator[Response]:
        return self.Watch(next(requests), context)


class AsyncShop:
    async def Buy(self, request: Request, context: object) -> Response:
        raise ERRORS[request.name]()

    async def Watch(self, request: Request, context: object) -> AsyncIterator[Response]:
        yield Response()
        raise ERRORS[request.name]()

    async def Upload(self, requests: AsyncIterator[Request], context: object) -> Response:
        raise ERRORS[(await anext(requests)).name]()

    async def Chat(self, requests: object, context: grpc.aio.ServicerContext) -> None:
        error = ERRORS[(await context.read()).name]()
        await context.write(Response())
        # The call that serves in place of the interceptor.
        if isinstance(error, shop.SoldOut):
            await error.abort(context)
        raise error


def serve() -> None:
    server = grpc.server(ThreadPoolExecutor(4), interceptors=[ServerInterceptor()])
    add_ShopServiceServicer_to_server(Shop(), server)
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    print(f"127.0.0.1:{port}", flush=True)
    sys.stdin.read()


async def serve_aio(shop: object) -> None:
    server = grpc.aio.server(ThreadPoolExecutor(4), interceptors=[AsyncServerInterceptor()])
    add_ShopServiceServicer_to_server(shop, server)
    port = server.add_insecure_port("127.0.0.1:0")
    await server.start()
    print(f"127.0.0.1:{port}", flush=True)
    await asyncio.to_thread(sys.stdin.read)


if sys.argv[1] == "":
    serve()
else:
    asyncio.run(serve_aio(AsyncShop() if sys.argv[1] == "aio" else Shop()))
