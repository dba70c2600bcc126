"""The one place that says what leaves the process."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, TypeAlias

from google.rpc import error_details_pb2, status_pb2  # type: ignore[import-untyped, unused-ignore]

from ._budget import DEFAULT_BYTES, fit, size_of_trailers
from ._chain import chain_of, trailers_of
from ._declared import _DETAILS_KEY, _PUSHBACK_KEY, _pushback
from ._link import Detail, Link, rebuild, walk
from ._public import Relay, checked_relay, public_view
from ._values import well_formed
from ._wire import pack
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

        def is_sent(detail: Detail) -> bool:
            if request_id and detail.type_name == "google.rpc.RequestInfo":
                return False
            # grpc-gateway answers 500 in place of a status with a type that it does not know.
            return not to_gateway or bool(_STANDARD.fullmatch(detail.type_name))

        visible = walk(view)
        has_others = (request_id or to_gateway) and any(link.details for link in visible)
        if has_others and not internal:
            view = rebuild(view, lambda link: replace(link, details=[*filter(is_sent, link.details)]))

        sent = [item for item in own_trailers(root, trailers) if item[0] != _DETAILS_KEY] if trailers else []
        for link in visible:
            if link.retry_after_ms is not None and all(key != _PUSHBACK_KEY for key, _ in sent):
                sent.append((_PUSHBACK_KEY, str(_pushback(link.retry_after_ms))))
        pinned = pack(error_details_pb2.RequestInfo(request_id=request_id)) if request_id else None
        layout = Layout(self.envelope and not to_gateway, internal, self.service if internal else "", pinned)
        return Answer(fit(view, layout, self.max_bytes, size_of_trailers(sent) if sent else 0), sent, view)


def own_trailers(root: Link, trailers: Trailers) -> Trailers:
    """Leaves out the trailers that a handler copied from a call that led to the error."""
    received = [item for link in walk(root, Link.children) for item in trailers_of(link.error)]
    return [item for item in trailers if item not in received]


def is_from_gateway(headers: Iterable[tuple[str, str | bytes]]) -> bool:
    """grpc-gateway is a Go client that forwards headers under its prefix, or a host without a scheme."""
    values = dict(headers)
    agent = str(values.get("user-agent")).rpartition(" ")[2]
    return agent.startswith("grpc-go/") and (
        any(name.startswith("grpcgateway-") for name in values)
        or ("x-forwarded-host" in values and "x-forwarded-proto" not in values)
    )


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
