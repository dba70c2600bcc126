/** The comments let mypy pass both with and without the stub packages. */
export const PYTHON_IMPORTS: string = `from __future__ import annotations

import base64
import collections.abc
import contextlib
import datetime
import decimal
import inspect
import json
import math
import re
import typing
import urllib.parse

import grpc  # type: ignore[import-untyped, unused-ignore]
import grpc.aio  # type: ignore[import-untyped, unused-ignore]
from google.rpc import error_details_pb2, status_pb2  # type: ignore[import-untyped, unused-ignore]`;

/** The end of every generated module: what a client and a server call. */
export const PYTHON_TRANSPORT: string = `def from_rpc_error(error: Exception) -> Exception:
    """Returns the declared error that a call failed with, or else the error itself.

    It knows the errors of every generated module that has been imported. The
    result's __cause__ is the grpc.RpcError.
    """
    # An error without trailers, or with damaged ones, is no declared error.
    with contextlib.suppress(Exception):
        call: _Any = error
        trailer = next(value for key, value in call.trailing_metadata() if key == _DETAILS_KEY)
        status = status_pb2.Status.FromString(trailer)
        info = error_details_pb2.ErrorInfo()
        next(detail for detail in status.details if detail.Unpack(info))
        for cls in _classes_for((info.domain, info.reason)):
            declared: _Any = cls()
            declared._receive(call.details(), dict(info.metadata))
            declared.__cause__ = error
            return typing.cast("Exception", declared)
    return error


def _classes_for(identity: tuple[str, str]) -> list[type[Exception]]:
    """Returns the error's own class first, and then those that stand in for it, nearest first."""
    classes = [cls for cls in Exception.__subclasses__() if "_ERRWIRE_IDENTITIES" in vars(cls)]
    for cls in classes:
        classes += cls.__subclasses__()
    own = [cls for cls in classes if identity in vars(cls).get("_ERRWIRE_IDENTITIES", ())]
    return own + [cls for cls in classes[::-1] if identity in vars(cls).get("_ERRWIRE_CHILDREN", ())]


class ServerInterceptor(grpc.ServerInterceptor):  # type: ignore[misc, unused-ignore]
    """Makes a grpc.server send the declared errors that its handlers raise."""

    def intercept_service(self, continuation: _Any, handler_call_details: _Any) -> _Any:
        return _guard_handler(continuation(handler_call_details), aio=False)


class AsyncServerInterceptor(grpc.aio.ServerInterceptor):  # type: ignore[misc, unused-ignore]
    """Makes a grpc.aio.server send the declared errors that its handlers raise."""

    async def intercept_service(self, continuation: _Any, handler_call_details: _Any) -> _Any:
        return _guard_handler(await continuation(handler_call_details), aio=True)


def _guard_handler(handler: _Any, aio: bool) -> _Any:
    if handler is None:
        return None
    shape = "_".join("stream" if side else "unary" for side in (handler.request_streaming, handler.response_streaming))
    return getattr(grpc, f"{shape}_rpc_method_handler")(
        _guard(getattr(handler, shape), handler.response_streaming, aio),
        request_deserializer=handler.request_deserializer,
        response_serializer=handler.response_serializer,
    )


def _guard(method: _Any, streams: bool, aio: bool) -> _Any:
    """Returns a function of the method's own kind, by which grpc.aio decides how to run it."""

    def send(error: _Any, context: _Any) -> None:
        # grpc.aio sends the status when the method returns. Its abort can hang in a thread.
        if aio:
            error._set_status(context)
        else:
            error.abort(context)

    @contextlib.contextmanager
    def sending_errors(context: _Any) -> collections.abc.Iterator[None]:
        try:
            yield
        except Exception as error:
            if not hasattr(error, "_ERRWIRE_IDENTITIES"):
                raise
            send(error, context)

    def function(request: _Any, context: _Any, *rest: _Any) -> _Any:
        with sending_errors(context):
            return method(request, context, *rest)

    def generator(request: _Any, context: _Any) -> _Any:
        with sending_errors(context):
            yield from method(request, context)

    async def coroutine(request: _Any, context: _Any) -> _Any:
        with sending_errors(context):
            return await method(request, context)

    async def async_generator(request: _Any, context: _Any) -> _Any:
        with sending_errors(context):
            async with contextlib.aclosing(method(request, context)) as responses:
                async for response in responses:
                    yield response

    if inspect.isasyncgenfunction(method):
        return async_generator
    if inspect.iscoroutinefunction(method):
        return coroutine
    guarded = generator if streams and not getattr(method, "experimental_non_blocking", False) else function
    # grpc reads options of a method from its attributes.
    vars(guarded).update(getattr(method, "__dict__", {}))
    return guarded`;
