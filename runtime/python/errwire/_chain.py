"""Turns an exception, with all that led to it, into links."""

from __future__ import annotations

import asyncio
import concurrent.futures
import functools
from collections.abc import Sequence
from datetime import timedelta
from typing import Any, NamedTuple, TypeVar

import grpc
from google.protobuf.message import Message
from google.rpc import error_details_pb2

from ._codes import CANCELLED, DEADLINE_EXCEEDED, UNKNOWN
from ._declared import _DETAILS_KEY
from ._frames import frames_in
from ._link import Claim, Detail, Identity, Link, Origin
from ._reader import MAX_LINKS, details_in, read
from ._values import Value, to_value, well_formed
from ._wire import attach, pack, unpack

# The names under which an exception holds what annotate added, and the error that it received.
ANNOTATIONS = "_errwire_annotations"
RECEIVED = "_errwire_received"
# The name of the link that stands for such an exception.
CARRIER = "grpc.RpcError"

_TIMEOUTS = (TimeoutError, asyncio.TimeoutError, concurrent.futures.TimeoutError, grpc.FutureTimeoutError)
_CANCELLATIONS = (asyncio.CancelledError, concurrent.futures.CancelledError, grpc.FutureCancelledError)

E = TypeVar("E", bound=BaseException)


def annotate(error: E, *details: Message, retry_after: timedelta | None = None) -> E:
    """Adds typed details or a retry delay to any exception, and returns it. Public callers get both."""
    packed = [pack(detail) for detail in details]
    if retry_after is not None:
        if not isinstance(retry_after, timedelta):
            raise TypeError("retry_after must be a timedelta, such as timedelta(seconds=3)")
        if retry_after < timedelta(0):
            raise ValueError("retry_after is negative")
        packed.insert(0, _retry_info(retry_after / timedelta(milliseconds=1)))
    vars(error)[ANNOTATIONS] = (*packed, *vars(error).get(ANNOTATIONS, ()))
    return error


class _Below(NamedTuple):
    cause: BaseException | None = None
    members: Sequence[BaseException] = ()
    # What was being handled when it was raised.
    context: BaseException | None = None


def chain_of(error: BaseException, *, frames: bool = False) -> Link:
    """Returns the outermost link. A pointer that would close a circle is left out."""
    root, below = _link_of(error, frames)
    if below.cause is None and below.context is None and not below.members:
        return root
    entered = {id(error)}
    finished: dict[int, Link] = {}
    path = [(root, below, [below.context, *below.members, below.cause])]
    while path:
        link, below, pending = path[-1]
        if not pending:
            _connect(link, below, finished)
            finished[id(link.error)] = link
            path.pop()
        elif (child := pending.pop()) is not None and id(child) not in entered:
            entered.add(id(child))
            if len(entered) > MAX_LINKS:
                root.truncated = True
            else:
                link, below = _link_of(child, frames)
                path.append((link, below, [below.context, *below.members, below.cause]))
    return root


def _connect(link: Link, below: _Below, finished: dict[int, Link]) -> None:
    link.members = [finished[id(member)] for member in below.members if id(member) in finished]
    link.secondary = [finished[id(below.context)]] if id(below.context) in finished else ()
    if id(below.cause) not in finished:
        return
    link.cause = finished[id(below.cause)]
    # People write the cause's message into their own. The envelope holds it once.
    lower = link.cause.text if link.cause.mode == "replace" else ""
    if link.members:
        link.mode = "replace"
    elif link.text in ("", lower):
        link.text, link.mode = "", "prepend"
    elif lower and link.text.endswith(f": {lower}") and link.text != f": {lower}":
        link.text, link.mode = link.text.removesuffix(f": {lower}"), "prepend"


def _link_of(error: BaseException, frames: bool) -> tuple[Link, _Below]:
    link = Link(error=error)
    below = _Below()
    if frames:
        link.frames = frames_in(error.__traceback__)
    if received := received_in(error):
        # It only carries the other process's error, and shows where that came through.
        link.name, link.mode, link.cause = CARRIER, "prepend", received
    else:
        link.name, link.text = well_formed(type(error).__name__), _text_of(error)
        members = _members_of(error)
        if members:
            link.text, link.mode = well_formed(str(getattr(error, "message", ""))), "prepend"
        elif getattr(type(error), "_ERRWIRE_IDENTITIES", ()):
            _declare(link, error)
        elif isinstance(error, _TIMEOUTS):
            link.fallback_code = DEADLINE_EXCEEDED
        elif isinstance(error, _CANCELLATIONS):
            link.fallback_code = CANCELLED
        below = _Below(error.__cause__, members, None if error.__suppress_context__ else error.__context__)
    if annotations := vars(error).get(ANNOTATIONS):
        _add_annotations(link, annotations)
    return link, below


def _text_of(error: BaseException) -> str:
    try:
        return well_formed(str(error))
    except Exception:
        return f"<unprintable {type(error).__name__}>"


def _members_of(error: BaseException) -> Sequence[BaseException]:
    """Knows a group by its shape, which its backport to Python 3.10 shares."""
    members = getattr(error, "exceptions", ()) if hasattr(type(error), "subgroup") else ()
    return [member for member in members if isinstance(member, BaseException)] if members else ()


def _add_annotations(link: Link, annotations: Sequence[Detail]) -> None:
    declared = link.details
    link.details = []
    attach(link, annotations)
    for detail in link.details:
        if retry := unpack(error_details_pb2.RetryInfo, detail):
            link.retry_after_ms = max(0, retry.retry_delay.ToNanoseconds() / 1e6)
            break
    # A delay that was added takes the place of the declared one.
    added = {detail.type_name for detail in link.details} & {"google.rpc.RetryInfo"}
    link.details = [*link.details, *(detail for detail in declared if detail.type_name not in added)]


def _declare(link: Link, error: Any) -> None:
    """Reads a generated error, whichever version of the plugin made it and whether or not it is thin."""
    fields: dict[str, Value] = {}
    for attribute, name, kind, is_list in error._FIELDS:
        if (value := getattr(error, attribute, None)) is not None:
            try:
                fields[name] = [to_value(item, kind) for item in value] if is_list else to_value(value, kind)
            except Exception:
                link.truncated = True
    link.claims = [Claim((error.DOMAIN, error.REASON), aliases_and_ancestors(error.__class__), fields)]
    link.public_text = link.text
    # A catalog's default is no code, which lets that of a cause through.
    code = error.CODE.value[0]
    link.code = 0 if code == UNKNOWN else code
    link.http_status = getattr(error, "_HTTP_STATUS", 0)
    link.retry_after_ms = getattr(error, "_RETRY_AFTER_MS", None)
    link.details = declared_details(error)


def declared_details(error: Any) -> list[Detail]:
    details = []
    if text := error._USER_MESSAGE or (hasattr(error, "_user_message") and error._user_message()):
        details.append(pack(error_details_pb2.LocalizedMessage(locale="en-US", message=text)))
    if (milliseconds := getattr(error, "_RETRY_AFTER_MS", None)) is not None:
        details.append(_retry_info(milliseconds))
    return details


@functools.lru_cache(maxsize=4096)
def aliases_and_ancestors(cls: type) -> Sequence[Identity]:
    names = (name for base in cls.__mro__ for name in vars(base).get("_ERRWIRE_IDENTITIES", ()))
    return tuple(names)[1:]


def _retry_info(milliseconds: float) -> Detail:
    retry = error_details_pb2.RetryInfo()
    retry.retry_delay.FromMicroseconds(round(milliseconds * 1000))
    return pack(retry)


def received_in(error: BaseException) -> Link | None:
    """Returns the error that a client delivered, or None for one that was made in this process."""
    attributes = vars(error)
    received: Link | None = attributes.get(RECEIVED)
    if received:
        return received
    if isinstance(error, grpc.RpcError):
        return _read_call(error)
    message = attributes.get("_received_message", "")
    if message or "_is_received" in attributes:
        # A self-contained module's from_rpc_error made it. A raise may have replaced its cause since.
        for call in error.__cause__, error.__context__:
            if isinstance(call, grpc.RpcError) and (link := _read_call(call)) and call.details() == message:
                return link
        link = Link(well_formed(message))
        _declare(link, error)
        return Link(link.text, claims=link.claims, code=link.code or UNKNOWN, origin=Origin())
    return None


def _read_call(call: Any) -> Link | None:
    try:
        code, message = call.code().value[0], well_formed(call.details() or "")
    except Exception:
        # grpc raises a bare RpcError in a handler whose caller has gone.
        return None
    trailer = next((value for key, value in trailers_of(call) if key == _DETAILS_KEY), b"")
    return read(code, message, details_in(trailer) if isinstance(trailer, bytes) else ())


def trailers_of(call: Any) -> list[tuple[str, str | bytes]]:
    """Returns those of a call or a context, and none for anything else."""
    try:
        trailers = call.trailing_metadata()
        return [(key, value) for key, value in trailers] if trailers else []
    except Exception:
        return []
