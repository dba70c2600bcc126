"""Cuts an error down to limits, in the order of docs/limits.md."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from google.protobuf.message import DecodeError
from google.rpc import error_details_pb2

from ._link import Detail, Link, Lost, Origin, prune, rebuild, walk
from ._message import message_of
from ._values import Value, to_text
from ._wire import pack, records, unpack

# The least of each thing that is left, in the order in which they go.
LEAST = {
    "frames": 0,  # of each link
    "hidden": 0,  # masked and secondary links, all at once
    "text": 128,  # characters of each
    "context": 0,  # bytes of context fields, and of what a later version added
    "links": 0,  # those that no answer depends on
    "items": 1,  # of each list in a detail
    "details": 0,  # bytes of details and hints, each counted at its shortest
    "fields": 0,  # bytes of declared fields
    "lower_text": 0,  # characters of the texts and names below the root
    "identities": 1,  # with aliases and ancestors
    "root_text": 0,
}


@dataclass
class _Allowance:
    left: int

    def admits(self, size: int) -> bool:
        fits = size <= self.left
        self.left -= size if fits else 0
        return fits

    def fields(self, fields: Mapping[str, Value]) -> dict[str, Value]:
        """Keeps each field whole, since half a value would be a wrong one."""
        return {name: value for name, value in fields.items() if self.admits(len(name + to_text(value)) + 4)}


def shed(root: Link, limits: Mapping[str, int]) -> Link:
    context = _Allowance(limits["context"])
    origins: dict[Origin, Origin] = {}

    def cut(link: Link, lost: Lost = "none") -> Link:
        length = min(limits["text"], limits["root_text" if link is root else "lower_text"])
        # With nothing left below it, its own part of the message would not say what happened.
        stands_alone = lost == "all" or (link.passed is not None and not limits["hidden"])
        if link.origin and link.origin not in origins:
            service = _shorten(link.origin.service, min(limits["text"], limits["lower_text"]))
            origins[link.origin] = Origin(service, unknown(link.origin.unknown))
        new = chosen.get(link, link)
        return replace(
            new,
            text=_shorten(message_of(link) if stands_alone else link.text, length),
            mode="replace" if stands_alone else link.mode,
            public_text=link.public_text and _shorten(link.public_text, length),
            name=_shorten(link.name, length),
            foreign_code=link.foreign_code if len(to_text(link.foreign_code)) <= length else None,
            claims=[claim._replace(unknown=unknown(claim.unknown)) for claim in new.claims],
            details=[_shorten_detail(detail, limits["items"], limits["text"]) for detail in new.details],
            hints=[_shorten(hint, limits["text"]) for hint in new.hints],
            frames=link.frames[: limits["frames"]],
            fields=link.fields and context.fields(link.fields),
            unknown=unknown(link.unknown),
            origin=link.origin and origins[link.origin],
            # As a mask, it is not taken for the error that the chain began with.
            passed=() if lost == "all" else link.passed,
            truncated=link.truncated or link is root or lost != "none",
        )

    def unknown(data: bytes) -> bytes:
        return data if context.admits(len(data)) else b""

    if limits["hidden"]:
        chosen: dict[Link, Link] = {}
        return rebuild(root, cut)
    chosen, kept = _choose(root, limits)
    return prune(root, kept.__contains__, cut)


def _choose(root: Link, limits: Mapping[str, int]) -> tuple[dict[Link, Link], set[Link]]:
    """Returns what is left of the visible links' identities, details and hints, and the links that stay."""
    room, declared = _Allowance(limits["details"]), _Allowance(limits["fields"])
    identities = limits["identities"]
    seen: set[object] = {0}
    chosen, kept, others = {}, {root}, []
    for link in walk(root):
        answers = len(seen)
        claims = []
        for claim in link.claims:
            known = len(seen)
            if identities > 0:
                also = claim.also[: identities - 1]
                seen.update(also, [claim.identity])
                identities -= len(seen) - known
                claims.append(claim._replace(also=also, fields=declared.fields(claim.fields)))
        seen.add(link.own_code() or -link.fallback_code)
        details = [detail for detail in link.details if room.admits(_least_size(detail))]
        hints = [hint for hint in link.hints if room.admits(1 + min(len(hint), LEAST["text"]))]
        if link.claims or link.details or link.hints:
            chosen[link] = replace(link, claims=claims, details=details, hints=hints)
        if len(seen) > answers or details or hints:
            kept.add(link)
        elif link is not root:
            others.append(link)
    # The two ends say the most: what was being done, and what went wrong first.
    head = limits["links"] // 2
    kept.update(others[:head], others[::-1][: limits["links"] - head])
    return chosen, kept


def _least_size(detail: Detail) -> int:
    return len(detail.type_url) + len(_shorten_detail(detail, LEAST["items"], LEAST["text"]).value)


def _shorten(text: str, length: int) -> str:
    if len(text) <= length:
        return text
    return f"{text[:length]}…" if length else ""


def _shorten_detail(detail: Detail, items: int, text: int) -> Detail:
    """Cuts a user message's text, or else the detail's lists, without knowing its schema."""
    if localized := unpack(error_details_pb2.LocalizedMessage, detail):
        localized.message = _shorten(localized.message, text)
        return pack(localized)
    counts: Counter[int] = Counter()
    parts, start = [], 0
    try:
        for number, _, _, end in records(detail.value):
            counts[number] += 1
            if counts[number] <= items:
                parts.append(detail.value[start:end])
            start = end
    except DecodeError:
        return detail
    return Detail(detail.type_url, b"".join(parts))
