"""The exceptions that users raise and catch."""

from __future__ import annotations

import functools
import numbers
import sys
from collections.abc import Callable, Iterable
from datetime import datetime
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

import grpc
import grpc.aio
from google.rpc import status_pb2

from ._chain import RECEIVED, received_in
from ._classes import class_for
from ._codes import STATUS_CODES
from ._declared import _DeclaredError
from ._format import format_links
from ._gate import to_status
from ._link import Claim, Detail, Link, code_among, walk
from ._message import message_of
from ._reader import details_in, read
from ._values import to_text
from ._writer import Layout, write

T = TypeVar("T")
E = TypeVar("E", bound=BaseException)

# For each kind of field, its name in a message and the types that it takes.
_TYPES: dict[str, tuple[str, tuple[type, ...]]] = {
    "string": ("a str", (str,)),
    "enum": ("a str", (str,)),
    "bool": ("a bool", (bool,)),
    "int32": ("an int", (int, numbers.Integral)),
    "int64": ("an int", (int, numbers.Integral)),
    "float": ("a float", (float, int, numbers.Real)),
    "bytes": ("bytes", (bytes, bytearray, memoryview)),
    "timestamp": ("a datetime", (datetime,)),
}


class Error(_DeclaredError):
    """The base of the errors that protoc-gen-errwire generates with runtime=errwire.

    A subclass that sets DOMAIN, REASON and CODE declares an error without a catalog. Its argument
    is its message, which public callers read.
    """

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "REASON" in vars(cls) and "_ERRWIRE_IDENTITIES" not in vars(cls):
            cls._ERRWIRE_IDENTITIES = ((cls.DOMAIN, cls.REASON),)

    def __init__(self, *args: object) -> None:
        self.args = args
        self._received_message = ""

    def to_status(self) -> status_pb2.Status:
        """Returns what a public server sends for this error."""
        return to_status(self)

    def _message(self) -> str:
        return Exception.__str__(self) or getattr(self, "REASON", "").lower().replace("_", " ")

    def _checked(self, name: str, kind: str, value: T) -> T:
        expected, types = _TYPES[kind]
        if not isinstance(value, types) or (isinstance(value, bool) and kind != "bool"):
            raise TypeError(f"{type(self).__name__}: {name} must be {expected}, not {type(value).__name__}")
        return value

    def _checked_optional(self, name: str, kind: str, value: T) -> T:
        return value if value is None else self._checked(name, kind, value)

    def _checked_list(self, name: str, kind: str, values: Iterable[T]) -> list[T]:
        if isinstance(values, str | bytes) or not isinstance(values, Iterable):
            raise TypeError(f"{type(self).__name__}: {name} must be a list, not {type(values).__name__}")
        return [self._checked(f"each of {name}", kind, value) for value in values]


class RemoteError(grpc.RpcError):
    """An error from another process. Where its class has been imported, it is an instance of that too."""

    _errwire_received: Link
    # What the client raised, which answers all that is not answered here.
    _call: Any = None

    def code(self) -> grpc.StatusCode:
        return STATUS_CODES[code_among(walk(self._errwire_received))]

    def details(self) -> str:
        return message_of(self._errwire_received)

    def initial_metadata(self) -> Any:
        return () if self._call is None else self._call.initial_metadata()

    def trailing_metadata(self) -> Any:
        return () if self._call is None else self._call.trailing_metadata()

    def debug_error_string(self) -> str:
        return "" if self._call is None else str(self._call.debug_error_string())

    # grpc hands an RpcError to the client interceptors further out as if it were a future.
    def result(self, timeout: float | None = None) -> NoReturn:
        raise self

    def exception(self, timeout: float | None = None) -> RemoteError:
        return self

    def add_done_callback(self, callback: Callable[[RemoteError], object]) -> None:
        callback(self)

    # These two take the place of a declared class's, with which its abort would send it as our own.
    _RETRY_AFTER_MS = None

    def to_status(self) -> status_pb2.Status:
        return to_status(self)

    def __str__(self) -> str:
        return message_of(self._errwire_received)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} from another process: {RemoteError.code(self).name} {str(self)!r}>"

    def __reduce__(self) -> tuple[Any, ...]:
        status = write(self._errwire_received, Layout(envelope=True, whole=True, service="", pinned=None))
        return _unpickle, (status.code, str(self), status.SerializeToString())

    @functools.cached_property
    def __notes__(self) -> list[str]:  # type: ignore[override, unused-ignore]
        return [format_links(self._errwire_received)]

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name.startswith("_") or self._call is None:
                raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
            return getattr(self._call, name)


def _unpickle(code: int, message: str, trailer: bytes) -> RemoteError:
    return _revive_first(read(code, message, details_in(trailer)))


class _RemoteTraceback(Exception):
    """Python 3.10 prints no notes, so there the other processes' frames stand as a cause."""

    def __str__(self) -> str:
        return "\n" + format_links(self.args[0])


def from_rpc_error(error: E) -> E | RemoteError:
    """Returns the error that a call failed with, as an instance of its declared class too.

    The class is that of the first identity, or of its nearest imported ancestor. Any exception but a
    failed call's comes back as it is.
    """
    if isinstance(error, RemoteError) or not isinstance(error, grpc.RpcError):
        return error
    root = received_in(error)
    if root is None:
        return error
    remote = _revive_first(root, error)
    remote.__cause__ = error
    if sys.version_info < (3, 11) and error.__cause__ is None:
        error.__cause__ = _RemoteTraceback(root)
    return remote


def from_status(status: status_pb2.Status) -> RemoteError:
    """Returns the error in a google.rpc.Status, as from_rpc_error does for a call."""
    details = [Detail(item.type_url, item.value) for item in status.details]
    return _revive_first(read(status.code, status.message, details))


def _revive_first(root: Link, call: grpc.RpcError | None = None) -> RemoteError:
    claim = next((link.claims[0] for link in walk(root) if link.claims), None)
    return revive(root, claim and class_for(claim), claim, call)


def revive(link: Link, cls: Any, claim: Claim | None, call: object = None) -> RemoteError:
    """Returns the exception for a received link. Only a generated constructor is run, never a user's."""
    remote_class = _remote_class(cls, isinstance(call, grpc.aio.AioRpcError))
    remote: Any = remote_class.__new__(remote_class)
    if cls and claim:
        declared = next(base for base in cls.__mro__ if vars(base).get("_ERRWIRE_IDENTITIES"))
        generated = "_FIELDS" in vars(declared)
        (declared if generated else Error).__init__(remote)
        wanted = {name for _, name, _, _ in cls._FIELDS}
        remote._receive("", {name: to_text(value) for name, value in claim.fields.items() if name in wanted})
    vars(remote).update({RECEIVED: link, "_call": call})
    return remote  # type: ignore[no-any-return]


@functools.cache
def _remote_class(cls: Any, aio: bool) -> type[RemoteError]:
    if cls is None and not aio:
        return RemoteError
    bases = (RemoteError, *([cls] if cls else ()), *([grpc.aio.AioRpcError] if aio else ()))
    named = cls or RemoteError
    return type(named.__name__, bases, {"__module__": named.__module__, "__qualname__": named.__qualname__})
