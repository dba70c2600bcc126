"""Turns what a handler raised into the call's status, and tells the hooks and the log."""

from __future__ import annotations

import inspect
import logging
import secrets
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import grpc

from ._budget import DEFAULT_BYTES, fits
from ._chain import chain_of, trailers_of
from ._classes import identities_of, is_declared, matches
from ._codes import CANCELLED, CODE_TEXTS, FAULTS, INTERNAL, STATUS_CODES, UNKNOWN
from ._declared import _DETAILS_KEY
from ._format import escape_controls, format
from ._gate import Audience, Gate, is_from_gateway, is_internal, own_trailers
from ._link import Link, code_among, walk
from ._lone import is_lone, lone_status
from ._public import Relay, own_claims
from ._values import well_formed

_LOG = logging.getLogger("errwire")

# A caller may have chosen the id, and an upstream the identities.
_MAX_REQUEST_ID = 128
_MAX_UNLISTED = 1000

T = TypeVar("T")


@dataclass(frozen=True)
class FailedCall:
    """What on_error learns of the call that failed."""

    method: str
    """Such as "/users.v1.UsersService/GetUser"."""
    context: Any
    code: grpc.StatusCode
    """The code that went out, or would have."""
    ended: bool
    """The call had ended or been cancelled, so nothing went out."""
    request_id: str | None


class Responder:
    def __init__(
        self,
        *,
        audience: Audience | Callable[[Any], Audience] = "public",
        relay: Relay = False,
        service: str = "",
        request_id: bool | Callable[[Any], str | None] = False,
        on_error: Callable[[BaseException, FailedCall], object] | None = None,
        throws: Mapping[str, Iterable[type[BaseException]]] | None = None,
        envelope: bool | None = None,
        max_bytes: int = DEFAULT_BYTES,
    ) -> None:
        """Takes the server's options. A hook is a plain function, and one that raises is logged.

        Args:
            audience: An internal caller also gets frames, undeclared text and received errors. A
                function gets the call's context.
            relay: The received errors that a public caller sees: all, or those of the listed domains
                and declared classes.
            service: The name that internal callers see above this service's frames.
            request_id: Gives each failure a RequestInfo. The id is random for True, and where the
                function of the call's context gives none.
            on_error: Gets each whole error once. The default logs faults, and errors whose text was
                withheld, to the logger "errwire".
            throws: Generated lists of each method's errors. A declared error that leaves a method
                which does not list it is logged once, and still sent.
            envelope: False sends only the standard details. The default does so for grpc-gateway.
            max_bytes: The most that the trailers may take, as gRPC counts them.
        """
        if not callable(audience):
            is_internal(audience)
        if not (isinstance(request_id, bool) or callable(request_id)):
            raise TypeError("request_id must be True, False or a function of the call's context")
        if not (on_error is None or callable(on_error)):
            raise TypeError("on_error must be a function")
        if any(map(inspect.iscoroutinefunction, (audience, request_id, on_error))):
            raise TypeError("audience, request_id and on_error cannot be async functions")
        self._throws = {method: tuple(errors) for method, errors in (throws or {}).items()}
        if not all(is_declared(cls) for errors in self._throws.values() for cls in errors):
            raise TypeError("throws must give each method a list of declared classes")
        self._gate = Gate(relay, service, envelope is not False, max_bytes)
        self._detects_gateway = envelope is None
        self._audience, self._request_id, self._on_error = audience, request_id, on_error
        self._unlisted: set[str] = set()
        self._guarded: dict[str, tuple[object, object]] = {}

    def _respond(self, error: BaseException, method: str, context: Any, ended: bool) -> tuple[Any, str]:
        """Sets the call's trailers, and returns its code and message."""
        request_id = self._request_id_for(context) if self._request_id else None
        try:
            root, code, message, trailers = self._decide(error, method, context, request_id)
        except Exception as failure:
            # An exception's own methods can do anything, and grpc would send this one's text.
            _LOG.error("errwire: %s: its error is unreadable", escape_controls(method), exc_info=failure)
            root, code, message, trailers = None, UNKNOWN, CODE_TEXTS[UNKNOWN], ()
        context.set_trailing_metadata(trailers)
        if self._on_error:
            call = FailedCall(method, context, STATUS_CODES[code], ended, request_id)
            _run_hook("on_error", self._on_error, error, call)
        elif root and (note := _why_logged(root, code, message, ended)) is not None:
            request = f" (request id {request_id})" if request_id else ""
            _log(f"{method}{request} failed{note}", error)
        return STATUS_CODES[code], message

    def _decide(
        self, error: BaseException, method: str, context: Any, request_id: str | None
    ) -> tuple[Link | None, int, str, tuple[Any, ...]]:
        """Returns the chain, unless the log has no use for it, and the code, message and trailers."""
        audience: object = self._audience
        if callable(audience):
            audience = _run_hook("audience", audience, context)
        internal, own, gate = audience == "internal", trailers_of(context), self._gate
        to_gateway = self._detects_gateway and is_from_gateway(context.invocation_metadata() or ())
        is_listed = isinstance(error, self._throws.get(method, BaseException))
        if is_listed and not internal and not own and is_lone(error):
            status = lone_status(error, request_id, gate.envelope and not to_gateway)
            if status and fits(status, gate.max_bytes):
                return None, status.code, status.message, ((_DETAILS_KEY, status.SerializeToString()),)

        root = chain_of(error, frames=internal)
        if (code := own_code(context)) and not any(link.claims and not link.origin for link in walk(root)):
            # The handler set a status before it raised, as a generated servicer does.
            text = context.details()
            message = text.decode(errors="replace") if isinstance(text, bytes) else text
            return root, code, message or CODE_TEXTS[code], tuple(own_trailers(root, own))

        status, trailers, view = gate.answer(root, internal, request_id, own, to_gateway)
        if method in self._throws:
            self._check_listed(method, view)
        if status.details:
            trailers = (*trailers, (_DETAILS_KEY, status.SerializeToString()))
        return root, status.code, status.message, tuple(trailers)

    def _request_id_for(self, context: Any) -> str:
        given = _run_hook("request_id", self._request_id, context) if callable(self._request_id) else None
        if not given or not isinstance(given, str | int):
            return secrets.token_hex(8)
        return well_formed(escape_controls(str(given)[:_MAX_REQUEST_ID]))[:_MAX_REQUEST_ID]

    def _check_listed(self, method: str, view: Link) -> None:
        claim = next((claim for link in walk(view) for claim in own_claims(link)), None)
        if claim is None or any(matches(claim, identities_of(cls)) for cls in self._throws[method]):
            return
        line = escape_controls(f"{method} sent {'/'.join(claim.identity)}"[:1000])
        if line not in self._unlisted and len(self._unlisted) < _MAX_UNLISTED:
            self._unlisted.add(line)
            _LOG.warning("errwire: %s, which it does not list: add it to the method's throws", line)


def own_code(context: Any) -> int:
    """Returns the code that the handler has set, or 0."""
    code = context.code()
    # grpc.aio keeps it as a number.
    return int(code.value[0] if isinstance(code, grpc.StatusCode) else code or 0)


def _why_logged(root: Link, code: int, message: str, ended: bool) -> str | None:
    """Returns None for an error that the caller got in full, or that is the caller's own cancellation."""
    if code not in FAULTS:
        is_replaced = message == CODE_TEXTS[code] or code != code_among(walk(root))
        if not is_replaced or (ended and code == CANCELLED):
            return None
        if not any(_is_lost(link, message) for link in walk(root, Link.below)):
            return None
    if ended:
        return " after it had ended"
    if code not in FAULTS:
        return f" (sent as {STATUS_CODES[code].name} without its text, which is not for public callers)"
    visible = walk(root)
    if code == INTERNAL != code_among(visible) and any(link.origin for link in visible):
        return " (sent as INTERNAL: see the relay option)"
    return ""


def _is_lost(link: Link, message: str) -> bool:
    only_carries = not link.text and link.cause is not None
    return not only_carries and link.text != message and (link.origin is not None or not link.claims)


def _run_hook(name: str, hook: Callable[..., T], *args: object) -> T | None:
    try:
        return hook(*args)
    except Exception as failure:
        _log(f"{name} raised", failure)
        return None


def _log(what: str, error: BaseException) -> None:
    try:
        text = format(error)
    except Exception:
        text = f"an unprintable {type(error).__name__}"
    _LOG.error("errwire: %s: %s", escape_controls(what), text)
