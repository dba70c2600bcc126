"""The one place that says what leaves the process."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, TypeAlias

from google.rpc import status_pb2

from ._budget import DEFAULT_BYTES, fit, size_of_trailers
from ._chain import chain_of, trailers_of
from ._declared import _DETAILS_KEY, _Trailers, _with_pushback
from ._link import Detail, Link, rebuild, walk
from ._public import Relay, checked_relay, public_view
from ._values import well_formed
from ._wire import request_info
from ._writer import Layout

Audience: TypeAlias = Literal["public", "internal"]
Trailers: TypeAlias = Sequence[tuple[str, str | bytes]]

_STANDARD = re.compile(
    r"google\.rpc\.(RetryInfo|QuotaFailure|PreconditionFailure|BadRequest|RequestInfo|ResourceInfo|Help"
    r"|LocalizedMessage)"
)


class Answer(NamedTuple):
    status: status_pb2.Status
    # All but the one that holds the status.
    trailers: Trailers
    # What the caller may see of the error.
    view: Link


@dataclass
class Gate:
    relay: Relay = False
    service: str = ""
    envelope: bool = True
    max_bytes: int = DEFAULT_BYTES

    def __post_init__(self) -> None:
        self.relay = checked_relay(self.relay)
        if not isinstance(self.service, str) or len(self.service) > 64:
            raise ValueError("service must be a name of at most 64 characters")
        if not isinstance(self.max_bytes, int) or self.max_bytes <= 0:
            raise ValueError("max_bytes must be a positive integer, such as 4096")
        self.service = well_formed(self.service)

    def answer(
        self,
        root: Link,
        internal: bool,
        request_id: str | None = None,
        trailers: Trailers = (),
        to_gateway: bool = False,
    ) -> Answer:
        # Without the envelope nothing marks an internal text as such, and a relaying hop would pass it on.
        internal = internal and not to_gateway
        view = root if internal else public_view(root, self.relay)
        if not internal and (request_id or to_gateway):
            view = _without_details(view, request_id is not None, to_gateway)

        sent = [item for item in own_trailers(root, trailers) if item[0] != _DETAILS_KEY] if trailers else []
        for link in walk(view):
            if link.retry_after_ms is not None:
                sent = _with_pushback(sent, link.retry_after_ms)
                break
        pinned = request_info(request_id) if request_id else None
        layout = Layout(self.envelope and not to_gateway, internal, self.service if internal else "", pinned)
        return Answer(fit(view, layout, self.max_bytes, size_of_trailers(sent) if sent else 0), sent, view)


def _without_details(view: Link, has_request_id: bool, to_gateway: bool) -> Link:
    def is_sent(detail: Detail) -> bool:
        if has_request_id and detail.type_name == "google.rpc.RequestInfo":
            return False
        # grpc-gateway answers 500 in place of a status with a type that it does not know.
        return not to_gateway or bool(_STANDARD.fullmatch(detail.type_name))

    if not any(link.details for link in walk(view)):
        return view
    return rebuild(view, lambda link: replace(link, details=[*filter(is_sent, link.details)]))


def own_trailers(root: Link, trailers: Trailers) -> _Trailers:
    """Leaves out what the handler copied whole from a call that led to the error."""
    own = [*trailers]
    for link in walk(root, Link.children):
        # "raise ... from None" hides a call from the chain, but its trailers are still the upstream's.
        for call in link.error, link.error and link.error.__context__:
            theirs = trailers_of(call)
            if all(item in trailers for item in theirs if item[0] != _DETAILS_KEY):
                own = [item for item in own if item not in theirs]
    return own


def is_from_gateway(headers: Iterable[tuple[str, str | bytes]]) -> bool:
    """grpc-gateway is a Go client that forwards headers under its prefix, or a host without a scheme."""
    values = dict(headers)
    if not str(values.get("user-agent")).rpartition(" ")[2].startswith("grpc-go/"):
        return False
    has_prefix = any(name.startswith("grpcgateway-") for name in values)
    return has_prefix or ("x-forwarded-host" in values and "x-forwarded-proto" not in values)


def is_internal(audience: Audience) -> bool:
    if audience not in ("public", "internal"):
        raise ValueError(f'audience must be "public" or "internal", not {audience!r}')
    return audience == "internal"


def to_status(
    error: BaseException,
    *,
    audience: Audience = "public",
    relay: Relay = False,
    service: str = "",
    envelope: bool = True,
    max_bytes: int = DEFAULT_BYTES,
) -> status_pb2.Status:
    """Returns what a server with these options would send, for a queue or one item of a batch."""
    internal = is_internal(audience)
    return Gate(relay, service, envelope, max_bytes).answer(chain_of(error, frames=internal), internal).status
