"""The Python peer of languages.test.ts, which describes its requests."""

import json
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import errwire
import grpc
from google.protobuf.wrappers_pb2 import StringValue
from shop.shop_errwire import Denied, ItemGone, Recalled, SoldOut


def read(error: BaseException) -> dict[str, Any]:
    known = [cls.__name__ for cls in (Denied, ItemGone, Recalled, SoldOut) if errwire.find(error, cls)]
    found: dict[str, Any] = {"is": known, "trace": errwire.format(error)}
    if recalled := errwire.find(error, Recalled):
        found.update(batch=recalled.batch, message=str(recalled))
    return found


def handle(request: StringValue, context: grpc.ServicerContext) -> StringValue:
    step, *rest = json.loads(request.value)
    if step["do"] == "fail":
        raise RuntimeError("secret in Python") from Recalled(batch="b7")
    try:
        with grpc.insecure_channel(rest[0]["address"], [("grpc.enable_http_proxy", 0)]) as channel:
            channel.unary_unary("/peer.Peer/Call")(StringValue(value=json.dumps(rest)).SerializeToString())
    except grpc.RpcError as error:
        if step["do"] == "read":
            return StringValue(value=json.dumps(read(error)))
        if step["do"] == "wrap":
            raise RuntimeError("passing Python") from error
        if step["do"] == "deny":
            raise Denied() from error
        raise
    return StringValue()


def serve(options: dict[str, Any]) -> tuple[grpc.Server, str]:
    method = grpc.unary_unary_rpc_method_handler(
        handle, StringValue.FromString, StringValue.SerializeToString
    )
    server = grpc.server(
        ThreadPoolExecutor(),
        [grpc.method_handlers_generic_handler("peer.Peer", {"Call": method})],
        [errwire.ServerInterceptor(on_error=lambda *_: None, **options)],
    )
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    return server, f"127.0.0.1:{port}"


servers = {
    "internal": serve({"audience": "internal", "service": "Python"}),
    "public": serve({}),
    "relay": serve({"relay": True}),
}
print(json.dumps({name: address for name, (_, address) in servers.items()}), flush=True)
sys.stdin.read()
