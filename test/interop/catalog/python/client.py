"""Prints what isinstance finds in the error of each call."""

import asyncio
import base64
import inspect
import json
import math
import re
import sys
from collections.abc import Callable
from datetime import datetime

import grpc
from base.v1.errors_errwire import Missing, from_rpc_error
from google.rpc import error_details_pb2, status_pb2
from odd.front import child_errwire as front
from odd.in_ import _2_names_errwire as names
from odd.text.text_errwire import Hostile
from shop.v1 import shop_errwire as shop
from shop.v1.changed_errwire import NoCredit, PaymentDeclined
from shop.v1.recall_errwire import Recalled
from shop.v1.shop_pb2 import Request
from shop.v1.shop_pb2_grpc import ShopServiceStub

CLASSES = {
    "Missing": Missing,
    "ItemGone": shop.ItemGone,
    "SoldOut": shop.SoldOut,
    "Timeout": shop.Cart_HTTPTimeout,
    "Scalars": shop.Scalars,
    "Lists": shop.Lists,
    "Recalled": Recalled,
    "NoCredit": NoCredit,
    "PaymentDeclined": PaymentDeclined,
    "Class": names.class_,
    "Keywords": names.Keywords,
    "Failed": names.Failed,
    "FailedTwice": names.FailedTwice,
    "FrontFailed": front.Failed,
    "Hostile": Hostile,
}


def to_json(value: object) -> object:
    """As protobuf's JSON has it."""
    if isinstance(value, list):
        return [to_json(item) for item in value]
    if isinstance(value, bytes):
        return base64.b64encode(value).decode()
    if isinstance(value, datetime):
        return value.isoformat(timespec="milliseconds").replace("+00:00", "Z")
    if type(value) is int or (isinstance(value, float) and not math.isfinite(value)):
        return json.dumps(value)
    return value


def json_name(attribute: str) -> str:
    special = {"dashed": 'with-"dash"', "hidden_": "Hidden"}
    return special.get(attribute) or re.sub("_(.?)", lambda match: match[1].upper(), attribute)


def report(error: grpc.RpcError, responses: int) -> object:
    declared = from_rpc_error(error)
    trailer = dict(tuple(error.trailing_metadata())).get("grpc-status-details-bin", b"")
    localized = error_details_pb2.LocalizedMessage()
    for detail in status_pb2.Status.FromString(trailer).details:
        detail.Unpack(localized)
    return {
        "code": error.code().value[0],
        "message": error.details() if declared is error else str(declared),
        "userMessage": localized.message,
        "responses": responses,
        "matches": {
            name: {
                json_name(field): to_json(getattr(declared, field))
                for field in inspect.signature(cls).parameters
            }
            for name, cls in CLASSES.items()
            if isinstance(declared, cls)
        },
    }


async def failure(start: Callable[[], object]) -> object:
    responses = 0
    try:
        call = start()
        if inspect.isawaitable(call):
            await call
        elif hasattr(call, "__aiter__"):
            async for _ in call:
                responses += 1
        else:
            for _ in call:
                responses += 1
    except grpc.RpcError as error:
        return report(error, responses)
    return "no error"


async def call_each(stub: ShopServiceStub, request: Request) -> object:
    return {
        "unary": await failure(lambda: stub.Buy(request)),
        "serverStream": await failure(lambda: stub.Watch(request)),
        "clientStream": await failure(lambda: stub.Upload(iter([request]))),
        "bidi": await failure(lambda: stub.Chat(iter([request]))),
    }


async def main(variant: str, address: str, *cases: str) -> None:
    api = grpc.aio if variant == "aio" else grpc
    stub = ShopServiceStub(api.insecure_channel(address, options=[("grpc.enable_http_proxy", 0)]))
    print(json.dumps({name: await call_each(stub, Request(name=name)) for name in cases}))


asyncio.run(main(*sys.argv[1:]))
