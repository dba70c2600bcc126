"""The interceptors of grpc.server and grpc.aio.server. They carry, and the responder decides."""

from __future__ import annotations

import asyncio
import functools
import inspect
import sys
from collections.abc import Callable
from typing import Any

import grpc
import grpc.aio

from ._guard import _guard, _wrap_method
from ._responder import Responder, own_code

# A generic handler may answer to any name that a caller makes up.
_MAX_METHODS = 4096

# grpc.aio raises the last two for an abort, and for a write to a caller who has gone.
_UNWINDING = (GeneratorExit, KeyboardInterrupt, SystemExit, grpc.aio.AbortError, grpc.aio.InternalError)


class _Interceptor(Responder):
    def _intercept(self, method: str, handler: Any) -> Any:
        """Guards a handler once, so that a call which succeeds pays next to nothing."""
        known = self._guarded.get(method)
        if known and known[0] is handler:
            return known[1]
        if handler is None:
            return None
        guarded = _wrap_method(
            handler, lambda function: self._wrap(method, function, handler.response_streaming)
        )
        if known or len(self._guarded) < _MAX_METHODS:
            self._guarded[method] = handler, guarded
        return guarded

    def _wrap(self, method: str, function: Any, streams: bool) -> Any:
        answer = functools.partial(self._answer, method)
        return _guard(function, streams, answer, functools.partial(self._answer_async, method))

    def _answer(self, method: str, error: BaseException, context: Any) -> bool:
        # abort raises a bare Exception, and the request stream a bare RpcError once the caller is gone.
        is_bare = not error.args and type(error) in (Exception, grpc.RpcError)
        if not _is_failure(error) or (is_bare and (own_code(context) or not context.is_active())):
            return False
        context.abort(*self._respond(error, method, context, not context.is_active()))
        return True

    async def _answer_async(self, method: str, error: BaseException, context: Any) -> bool:
        if not _is_failure(error):
            return False
        ended = context.done()
        code, message = self._respond(error, method, context, ended)
        if ended:
            return False
        # Returning would send an empty response first, after which no client retries.
        context.set_details(message)
        await context.abort(code, message)
        return True


def _is_failure(error: BaseException) -> bool:
    """Is false for what only unwinds a handler, which grpc must see as it is."""
    if not isinstance(error, asyncio.CancelledError):
        return not isinstance(error, _UNWINDING)
    # Where only something that the handler awaited was cancelled, grpc would never answer.
    if sys.version_info >= (3, 11):
        try:
            task = asyncio.current_task()
        except RuntimeError:
            return True
        return not (task and task.cancelling())
    return False


class ServerInterceptor(_Interceptor, grpc.ServerInterceptor):
    """Makes a grpc.server send what its handlers raise, as far as the caller may see it.

    List it after a tracing interceptor, which then sees the code that was sent.
    """

    def intercept_service(self, continuation: Callable[[Any], Any], handler_call_details: Any) -> Any:
        try:
            handler = continuation(handler_call_details)
        except Exception as error:
            handler = grpc.stream_stream_rpc_method_handler(functools.partial(_raise, error))
        return self._intercept(handler_call_details.method, handler)


class AsyncServerInterceptor(_Interceptor, grpc.aio.ServerInterceptor):
    """The ServerInterceptor of a grpc.aio.server."""

    async def intercept_service(self, continuation: Callable[[Any], Any], handler_call_details: Any) -> Any:
        try:
            handler = await continuation(handler_call_details)
        except Exception as error:
            handler = grpc.stream_stream_rpc_method_handler(functools.partial(_raise, error))
        return self._intercept(handler_call_details.method, handler)

    def _wrap(self, method: str, function: Any, streams: bool) -> Any:
        guarded = super()._wrap(method, function, streams)
        if inspect.iscoroutinefunction(guarded) or inspect.isasyncgenfunction(guarded):
            return guarded
        return lambda request, context: guarded(request, _ThreadContext(context))

    def _answer(self, method: str, error: BaseException, context: Any) -> bool:
        """Answers for a handler in a thread, where abort can hang. grpc sends the status on its return."""
        if not _is_failure(error):
            return False
        code, message = self._respond(error, method, context, context.aborted)
        context.set_code(code)
        context.set_details(message)
        return True


def _raise(error: Exception, requests: object, context: object) -> Any:
    """Stands in for the handler of any kind of call, where an interceptor further in has raised."""
    raise error


class _ThreadContext:
    """Remembers what a handler sets, which grpc.aio does not tell one that runs in a thread."""

    def __init__(self, context: Any) -> None:
        self._context = context
        self._code: grpc.StatusCode | None = None
        self._details = ""
        self._trailers: Any = ()
        self.aborted = False

    def __getattr__(self, name: str) -> Any:
        return getattr(self._context, name)

    def abort(self, code: grpc.StatusCode, details: str = "", trailing_metadata: Any = ()) -> None:
        self._code, self._details, self.aborted = code, details, True
        self._context.abort(code, details, trailing_metadata)

    def set_code(self, code: grpc.StatusCode) -> None:
        self._code = code
        self._context.set_code(code)

    def set_details(self, details: str) -> None:
        self._details = details
        self._context.set_details(details)

    def set_trailing_metadata(self, trailing_metadata: Any) -> None:
        self._trailers = trailing_metadata
        self._context.set_trailing_metadata(trailing_metadata)

    def code(self) -> grpc.StatusCode | None:
        return self._code

    def details(self) -> str:
        return self._details

    def trailing_metadata(self) -> Any:
        return self._trailers
