"""Catches what a server's methods raise. Self-contained modules hold a copy: see _declared.py."""

from __future__ import annotations

import collections.abc
import contextlib
import inspect
import typing

import grpc  # type: ignore[import-untyped, unused-ignore]

from ._declared import _Any

# Each takes what was raised and the call's context, and says whether it has answered the call.
_Answer: typing.TypeAlias = collections.abc.Callable[[_Any, _Any], bool]
_AsyncAnswer: typing.TypeAlias = collections.abc.Callable[[_Any, _Any], collections.abc.Awaitable[bool]]


def _wrap_method(handler: _Any, wrap: collections.abc.Callable[[_Any], _Any]) -> _Any:
    sides = (handler.request_streaming, handler.response_streaming)
    shape = "_".join("stream" if side else "unary" for side in sides)
    return getattr(grpc, f"{shape}_rpc_method_handler")(
        wrap(getattr(handler, shape)),
        request_deserializer=handler.request_deserializer,
        response_serializer=handler.response_serializer,
    )


def _guard(method: _Any, streams: bool, answer: _Answer, answer_async: _AsyncAnswer) -> _Any:
    """Returns a function of the method's own kind, by which grpc.aio decides how to run it."""

    def function(request: _Any, context: _Any, *rest: _Any) -> _Any:
        try:
            return method(request, context, *rest)
        except BaseException as error:
            if not answer(error, context):
                raise

    def generator(request: _Any, context: _Any) -> _Any:
        try:
            yield from method(request, context)
        except BaseException as error:
            if not answer(error, context):
                raise

    async def coroutine(request: _Any, context: _Any) -> _Any:
        try:
            return await method(request, context)
        except BaseException as error:
            if not await answer_async(error, context):
                raise

    async def async_generator(request: _Any, context: _Any) -> _Any:
        try:
            async with contextlib.aclosing(method(request, context)) as responses:
                async for response in responses:
                    yield response
        except BaseException as error:
            if not await answer_async(error, context):
                raise

    if inspect.isasyncgenfunction(method):
        return async_generator
    if inspect.iscoroutinefunction(method):
        return coroutine
    blocks = not getattr(method, "experimental_non_blocking", False)
    guarded = generator if streams and blocks else function
    # grpc reads options of a method from its attributes.
    vars(guarded).update(getattr(method, "__dict__", {}))
    return guarded
