"""Turns what a handler raised into the call's status, and tells the hooks and the log."""

from __future__ import annotations

import inspect
import logging
import secrets
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import grpc

from ._budget import DEFAULT_BYTES
from ._chain import chain_of, trailers_of
from ._classes import identities_of, is_declared, matches
from ._codes import CANCELLED, FAULTS, INTERNAL, STATUS_CODES, UNKNOWN, code_text
from ._declared import _DETAILS_KEY
from ._format import escape_controls, format
from ._gate import Answer, Audience, Gate, is_from_gateway, is_internal, own_trailers
from ._link import Identity, Link, code_among, walk
from ._public import Relay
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
        self._unlisted: set[tuple[str, Identity]] = set()
        self._guarded: dict[str, tuple[object, object]] = {}

    def _respond(self, error: BaseException, method: str, context: Any, ended: bool) -> tuple[Any, str]:
        """Sets the call's trailers, and returns its code and message."""
        request_id = self._request_id_for(context) if self._request_id else None
        try:
            root, code, message, trailers = self._decide(error, method, context, request_id)
        except Exception as failure:
            # An exception's own methods can do anything, and grpc would send this one's text.
            _LOG.error(
                "errwire: the error of %s could not be read", escape_controls(method), exc_info=failure
            )
            root, code, message, trailers = None, UNKNOWN, code_text(UNKNOWN), ()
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
    ) -> tuple[Link, int, str, tuple[Any, ...]]:
        audience = self._audience
        internal = (
            _run_hook("audience", audience, context) if callable(audience) else audience
        ) == "internal"
        root = chain_of(error, frames=internal)
        own, code = trailers_of(context), own_code(context)
        if code and not any(link.claims and not link.origin for link in walk(root)):
            # The handler set a status before it raised, as a generated servicer does.
            text = context.details()
            message = text.decode(errors="replace") if isinstance(text, bytes) else text
            return root, code, message or code_text(code), tuple(own_trailers(root, own))

        to_gateway = self._detects_gateway and is_from_gateway(context.invocation_metadata() or ())
        answer = self._gate.answer(root, internal, request_id, own, to_gateway)
        if method in self._throws:
            self._check_listed(method, answer)
        status, trailers, _ = answer
        if status.details:
            trailers = (*trailers, (_DETAILS_KEY, status.SerializeToString()))
        return root, status.code, status.message, tuple(trailers)

    def _request_id_for(self, context: Any) -> str:
        given = _run_hook("request_id", self._request_id, context) if callable(self._request_id) else None
        if not given or not isinstance(given, str | int):
            return secrets.token_hex(8)
        return well_formed(escape_controls(str(given)[:_MAX_REQUEST_ID]))[:_MAX_REQUEST_ID]

    def _check_listed(self, method: str, answer: Answer) -> None:
        claim = next((link.claims[0] for link in walk(answer.view) if link.claims), None)
        if (
            claim is None
            or (method, claim.identity) in self._unlisted
            or len(self._unlisted) >= _MAX_UNLISTED
        ):
            return
        if not any(matches(claim, identities_of(cls)) for cls in self._throws[method]):
            self._unlisted.add((method, claim.identity))
            name = escape_controls("/".join(claim.identity))
            _LOG.warning("errwire: %s sent %s, which its throws option does not list", method, name)


def own_code(context: Any) -> int:
    """Returns the code that the handler has set, or 0."""
    code = context.code()
    # grpc.aio keeps it as a number.
    return int(code.value[0] if isinstance(code, grpc.StatusCode) else code or 0)


def _why_logged(root: Link, code: int, message: str, ended: bool) -> str | None:
    """Returns None for an error that the caller got in full, or that is the caller's own cancellation."""
    if code not in FAULTS:
        if ended and code == CANCELLED:
            return None
        is_replaced = message == code_text(code) or code != code_among(walk(root))
        if not is_replaced or not any(_is_lost(link, message) for link in walk(root, Link.below)):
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
