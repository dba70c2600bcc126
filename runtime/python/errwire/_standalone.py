"""What a self-contained module offers in place of this package, which never imports it: see _declared.py."""

from __future__ import annotations

import contextlib
import typing

import grpc  # type: ignore[import-untyped, unused-ignore]
import grpc.aio  # type: ignore[import-untyped, unused-ignore]
from google.rpc import error_details_pb2, status_pb2  # type: ignore[import-untyped, unused-ignore]

from ._declared import _DETAILS_KEY, _Any, _declared_classes
from ._guard import _Answer, _guard, _wrap_method


def from_rpc_error(error: Exception) -> Exception:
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
    classes = _declared_classes()
    own = [cls for cls in classes if identity in vars(cls).get("_ERRWIRE_IDENTITIES", ())]
    return own + [cls for cls in classes[::-1] if identity in vars(cls).get("_ERRWIRE_CHILDREN", ())]


class ServerInterceptor(grpc.ServerInterceptor):  # type: ignore[misc, unused-ignore]
    """Makes a grpc.server send the declared errors that its handlers raise."""

    def intercept_service(self, continuation: _Any, handler_call_details: _Any) -> _Any:
        return _guard_handler(continuation(handler_call_details), _abort)


class AsyncServerInterceptor(grpc.aio.ServerInterceptor):  # type: ignore[misc, unused-ignore]
    """Makes a grpc.aio.server send the declared errors that its handlers raise."""

    async def intercept_service(self, continuation: _Any, handler_call_details: _Any) -> _Any:
        return _guard_handler(await continuation(handler_call_details), _set_status)


def _guard_handler(handler: _Any, answer: _Answer) -> _Any:
    async def answer_async(error: _Any, context: _Any) -> bool:
        return answer(error, context)

    if handler is None:
        return None
    streams = handler.response_streaming
    return _wrap_method(handler, lambda method: _guard(method, streams, answer, answer_async))


def _abort(error: _Any, context: _Any) -> bool:
    if hasattr(error, "_ERRWIRE_IDENTITIES"):
        error.abort(context)
    return False


def _set_status(error: _Any, context: _Any) -> bool:
    """grpc.aio sends the status when the method returns. Its abort can hang in a thread."""
    declared = hasattr(error, "_ERRWIRE_IDENTITIES")
    if declared:
        error._set_status(context)
    return declared
