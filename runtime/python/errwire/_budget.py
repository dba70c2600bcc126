"""Finds the most of an error that fits in a block of trailers."""

from __future__ import annotations

import bisect
import re
from collections.abc import Iterable

from google.rpc import status_pb2

from ._declared import _DETAILS_KEY
from ._link import Link, bottom_up
from ._shed import LEAST, shed
from ._writer import Layout, write

# It gets through nginx and Python at their defaults.
DEFAULT_BYTES = 4096
# Room for a code and the longest identity that can be declared.
_SMALLEST = 1024

_UNESCAPED = re.compile(rb"[\w!'()*.~-]+")


def size_of_trailers(trailers: Iterable[tuple[str, str | bytes]]) -> int:
    """gRPC counts the name, the value and 32 for each field."""
    return sum(
        len(key) + 32 + (len(value) if isinstance(value, str) else _base64(len(value)))
        for key, value in trailers
    )


def _base64(size: int) -> int:
    return 4 * -(-size // 3)


# An error that comes before any message shares its block with the response's headers.
_FIXED = size_of_trailers(
    [
        (":status", "200"),
        ("content-type", "application/grpc+proto"),
        ("date", "Thu, 01 Jan 1970 00:00:00 GMT"),
        ("grpc-status", "16"),
        ("grpc-message", ""),
        (_DETAILS_KEY, ""),
    ]
)


def fits(status: status_pb2.Status, room: int) -> bool:
    message = status.message.encode()
    room -= _FIXED + len(message) + (_base64(status.ByteSize()) if status.details else 0)
    # A byte that is percent-encoded takes two more.
    return 2 * len(message) <= room or 2 * len(_UNESCAPED.sub(b"", message)) <= room


def fit(root: Link, layout: Layout, max_bytes: int, reserved: int) -> status_pb2.Status:
    """Writes as much as fits beside `reserved` bytes. The code and the first identity always go out."""
    status = write(root, layout)
    if fits(status, max_bytes - reserved):
        return status
    status = _shed_to_fit(root, layout, max_bytes - reserved)
    if reserved and not fits(status, max_bytes - reserved):
        # The handler's trailers leave no room, so no shedding would mend it.
        return fit(root, layout, min(max_bytes, _SMALLEST), 0)
    return status


def _shed_to_fit(root: Link, layout: Layout, room: int) -> status_pb2.Status:
    enough = max(room, _SMALLEST)
    most = dict.fromkeys(LEAST, enough) | {"hidden": 1, "links": enough // 8}
    # What could never fit goes first, so that each of the many tries below is cheap.
    links = bottom_up(root)
    bulk = sum(len(detail.value) for link in links for detail in link.details)
    if len(links) > most["links"] or bulk > 4 * enough:
        most["hidden"] = 0
        root = shed(root, most)
    most["frames"] = max(len(link.frames) for link in links)
    limits = dict(most)

    def fits_with(step: str, limit: int) -> bool:
        return fits(write(shed(root, limits | {step: limit}), layout), room)

    def restore(step: str) -> None:
        more = range(LEAST[step] + 1, most[step] + 1)
        if more and fits_with(step, most[step]):
            limits[step] = most[step]
        else:
            limits[step] += bisect.bisect(more[:-1], False, key=lambda limit: not fits_with(step, limit))

    taken: list[str] = []
    for step, least in LEAST.items():
        limits[step] = least
        taken += [] if step == "hidden" else [step]
        if fits_with(step, least):
            # Letting go of one large thing can make room again for those that went before it.
            for earlier in reversed(taken):
                restore(earlier)
            return write(shed(root, limits), layout)

    status = write(shed(root, limits), layout)
    if fits(status, enough + 2 * len(layout.pinned.value if layout.pinned else b"")):
        return status
    # A foreign peer's identity can be of any length, and too long a trailer would lose the code as well.
    return write(shed(root, limits | {"identities": 0}), layout._replace(service=""))
