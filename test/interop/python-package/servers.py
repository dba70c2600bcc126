"""Serves with the package, and prints each server's address by its API and its name.

servers.py upstream
"""

import asyncio
import importlib
import json
import logging
import sys
from concurrent.futures import ThreadPoolExecutor
from types import ModuleType

import errwire
import grpc
import grpc.aio
from opentelemetry.instrumentation import grpc as otel
from opentelemetry.sdk.trace import TracerProvider
from opentelemetry.sdk.trace.export import SimpleSpanProcessor
from opentelemetry.sdk.trace.export.in_memory_span_exporter import InMemorySpanExporter
from probe.v1.probe_pb2 import Reply, Request
from probe.v1.probe_pb2_grpc import ProbeServiceStub, add_ProbeServiceServicer_to_server

# Only one form of the generated code is on the path.
users = importlib.import_module("users_errwire")
waiting = importlib.import_module("shop.v1.waiting_errwire")
from_rpc_error = getattr(users, "from_rpc_error", errwire.from_rpc_error)

logging.getLogger("errwire").addHandler(logging.NullHandler())
upstream = ProbeServiceStub(grpc.insecure_channel(sys.argv[1], [("grpc.enable_http_proxy", 0)]))
spans, tracing = InMemorySpanExporter(), TracerProvider()
tracing.add_span_processor(SimpleSpanProcessor(spans))


async def fail(error: Exception) -> None:
    raise error


async def run_group() -> None:
    async with asyncio.TaskGroup() as group:
        group.create_task(fail(OSError("disk 7")))
        group.create_task(fail(users.QuotaExceeded(limit=60)))


def declared(module: ModuleType, name: str, fields: str) -> Exception:
    return getattr(module, name)(**json.loads(fields or "{}"))


class Probe:
    """A request's `error` is a class or an error of the upstream's, and its `how` the class's fields."""

    def Unary(self, request: Request, context: object) -> Reply:
        for module in users, waiting:
            if hasattr(module, request.error):
                raise declared(module, request.error, request.how)
        if request.error == "spans":
            return Reply(
                text=str([span.attributes["rpc.grpc.status_code"] for span in spans.get_finished_spans()])
            )
        if request.error == "group":
            asyncio.run(run_group())
        if request.error == "longCause":
            raise RuntimeError("x" * 8000) from users.UserGone()
        try:
            return upstream.Unary(request, timeout=20)
        except grpc.RpcError as error:
            if request.how == "bare":
                raise
            raise from_rpc_error(error)  # noqa: B904 - as the released recipe has it

    ClientStream = ServerStream = Bidi = Unary


class AsyncProbe(Probe):
    async def Unary(self, request: Request, context: object) -> Reply:
        if request.error == "group":
            await run_group()
        return super().Unary(request, context)


OPTIONS = {
    "public": {},
    "relayAll": {"relay": True},
    "relayDomain": {"relay": ["users.example.com"]},
    "relayParent": {"relay": [users.Storage]},
    "internal": {"audience": "internal", "service": "gateway"},
    "traced": {},
}


async def main() -> None:
    servers, addresses = [], {"grpcio": {}, "grpc.aio": {}}
    for name, options in OPTIONS.items():
        first = [otel.server_interceptor(tracing)] if name == "traced" else []
        plain = grpc.server(
            ThreadPoolExecutor(2), interceptors=[*first, errwire.ServerInterceptor(**options)]
        )
        first = [otel.aio_server_interceptor(tracing)] if name == "traced" else []
        aio = grpc.aio.server(interceptors=[*first, errwire.AsyncServerInterceptor(**options)])
        for api, server, probe in ("grpcio", plain, Probe()), ("grpc.aio", aio, AsyncProbe()):
            add_ProbeServiceServicer_to_server(probe, server)
            addresses[api][name] = f"127.0.0.1:{server.add_insecure_port('127.0.0.1:0')}"
        plain.start()
        await aio.start()
        servers += plain, aio
    print(json.dumps(addresses), flush=True)
    await asyncio.to_thread(sys.stdin.read)


asyncio.run(main())
