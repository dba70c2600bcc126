"""Real servers and channels on loopback, of each flavour that grpcio has."""

import asyncio
import contextlib
import threading
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest

import errwire

KINDS = ["unary_unary", "unary_stream", "stream_unary", "stream_stream"]
FLAVOURS = ["sync", "aio", "aio threads"]
CHANNEL_OPTIONS = [("grpc.enable_http_proxy", 0)]


def methods_for(behaviour, flavour):
    """A method of each kind. It calls `behaviour` with the context, after one response if it streams."""

    def unary(request, context):
        behaviour(context)
        return b"done"

    def stream(request, context):
        yield b"first"
        behaviour(context)

    async def unary_async(request, context):
        if asyncio.iscoroutine(result := behaviour(context)):
            await result
        return b"done"

    async def stream_async(request, context):
        yield b"first"
        await unary_async(request, context)

    functions = (unary_async, stream_async) if flavour == "aio" else (unary, stream)
    return {
        kind: getattr(grpc, f"{kind}_rpc_method_handler")(functions[kind.endswith("stream")])
        for kind in KINDS
    }


def call(channel, kind="unary_unary", **options):
    request = iter([b""]) if kind.startswith("stream") else b""
    response = getattr(channel, kind)(f"/test.Test/{kind}")(request, timeout=20, **options)
    return list(response) if kind.endswith("stream") else [response]


def failure_of(channel, kind="unary_unary", **options):
    with pytest.raises(grpc.RpcError) as caught:
        call(channel, kind, **options)
    return caught.value


@pytest.fixture(scope="session")
def run():
    """Runs a coroutine on the one loop that every grpc.aio server and channel shares."""
    loop = asyncio.new_event_loop()
    thread = threading.Thread(target=loop.run_forever, daemon=True)
    thread.start()
    yield lambda coroutine: asyncio.run_coroutine_threadsafe(coroutine, loop).result(60)
    loop.call_soon_threadsafe(loop.stop)
    thread.join()


@pytest.fixture
def serve(run):
    """Starts a server, and gives a channel to it. `before` and `after` are other interceptors."""

    def start(behaviour, flavour="sync", before=(), after=(), **options):
        handlers = [grpc.method_handlers_generic_handler("test.Test", methods_for(behaviour, flavour))]

        async def start_aio():
            interceptors = [*before, errwire.AsyncServerInterceptor(**options), *after]
            server = grpc.aio.server(ThreadPoolExecutor(4), handlers, interceptors)
            port = server.add_insecure_port("127.0.0.1:0")
            await server.start()
            stack.callback(lambda: run(server.stop(None)))
            return port

        if flavour == "sync":
            interceptors = [*before, errwire.ServerInterceptor(**options), *after]
            server = grpc.server(ThreadPoolExecutor(4), handlers, interceptors)
            port = server.add_insecure_port("127.0.0.1:0")
            server.start()
            stack.callback(server.stop, None)
        else:
            port = run(start_aio())
        channel = stack.enter_context(grpc.insecure_channel(f"127.0.0.1:{port}", CHANNEL_OPTIONS))
        channel.address = f"127.0.0.1:{port}"
        return channel

    with contextlib.ExitStack() as stack:
        yield start
