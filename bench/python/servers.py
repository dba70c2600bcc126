"""Serves each side of one comparison, and prints their addresses.

servers.py succeed|fail grpcio|grpc.aio
"""

import asyncio
import json
import sys
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor

import errwire
import grpc
from errors_errwire import Deleted, NoUser
from google.rpc import code_pb2, error_details_pb2, status_pb2
from grpc_status import rpc_status
from probe.v1.probe_pb2 import Reply, Request


class DoesNothing(grpc.ServerInterceptor):
    def intercept_service(self, continuation: Callable[..., object], details: object) -> object:
        return continuation(details)


class AsyncDoesNothing(grpc.aio.ServerInterceptor):
    async def intercept_service(self, continuation: Callable[..., Awaitable], details: object) -> object:
        return await continuation(details)


def raises(request: Request, context: grpc.ServicerContext) -> Reply:
    if request.error == "NO_USER":
        raise NoUser(id=str(request.size))
    if request.error == "DELETED":
        raise Deleted(number=request.size)
    return Reply(text=str(request.size))


def status_for(request: Request) -> grpc.Status:
    if request.error == "NO_USER":
        message, metadata = f"no user {request.size}", {"id": str(request.size)}
    else:
        message, metadata = f"user {request.size} was deleted", {"number": str(request.size)}
    status = status_pb2.Status(code=code_pb2.NOT_FOUND, message=message)
    info = error_details_pb2.ErrorInfo(domain="users.example.com", reason=request.error, metadata=metadata)
    status.details.add().Pack(info)
    return rpc_status.to_status(status)


def aborts(request: Request, context: grpc.ServicerContext) -> None:
    context.abort_with_status(status_for(request))


async def raises_async(request: Request, context: grpc.aio.ServicerContext) -> Reply:
    return raises(request, context)


async def aborts_async(request: Request, context: grpc.aio.ServicerContext) -> None:
    await context.abort_with_status(status_for(request))


SIDES = {
    ("succeed", "grpcio"): {
        "errwire": (raises, [errwire.ServerInterceptor()]),
        "an interceptor that does nothing": (raises, [DoesNothing()]),
    },
    ("succeed", "grpc.aio"): {
        "errwire": (raises_async, [errwire.AsyncServerInterceptor()]),
        "an interceptor that does nothing": (raises_async, [AsyncDoesNothing()]),
    },
    ("fail", "grpcio"): {"errwire": (raises, [errwire.ServerInterceptor()]), "by hand": (aborts, [])},
    ("fail", "grpc.aio"): {
        "errwire": (raises_async, [errwire.AsyncServerInterceptor()]),
        "by hand": (aborts_async, []),
    },
}


async def main(work: str, api: str) -> None:
    servers, addresses = [], {}
    for name, (method, interceptors) in SIDES[work, api].items():
        unary = grpc.unary_unary_rpc_method_handler(method, Request.FromString, Reply.SerializeToString)
        handlers = [grpc.method_handlers_generic_handler("probe.v1.ProbeService", {"Unary": unary})]
        server = (grpc if api == "grpcio" else grpc.aio).server(ThreadPoolExecutor(4), handlers, interceptors)
        addresses[name] = f"127.0.0.1:{server.add_insecure_port('127.0.0.1:0')}"
        if starting := server.start():
            await starting
        servers.append(server)
    print(json.dumps(addresses), flush=True)
    await asyncio.to_thread(sys.stdin.read)


asyncio.run(main(*sys.argv[1:]))
