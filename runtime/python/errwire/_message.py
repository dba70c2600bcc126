"""A link's whole message, from its own text and those below it."""

from __future__ import annotations

from typing import TypeAlias

from ._link import Link, bottom_up

_MAX_JOINED = 10_000

# Parts that are shared and not copied, or a long chain would take quadratic time.
_Rope: TypeAlias = "str | tuple[_Rope, ...]"


def message_of(root: Link) -> str:
    if root.mode == "replace":
        return root.text
    ropes: dict[Link, tuple[_Rope, int]] = {}
    for link in bottom_up(root, _contributors):
        below = [ropes[child] for child in _contributors(link)]
        if not below:
            ropes[link] = link.text, _utf16_length(link.text)
            continue
        rope, length = _join(below)
        if link.text:
            rope = (link.text, ": ", rope) if link.mode == "prepend" else (rope, ": ", link.text)
            length += 2 + _utf16_length(link.text)
        ropes[link] = rope, length

    parts, pending = [], [ropes[root][0]]
    while pending:
        if isinstance(rope := pending.pop(), str):
            parts.append(rope)
        else:
            pending += reversed(rope)
    return "".join(parts)


def _contributors(link: Link) -> tuple[Link, ...]:
    if link.mode == "replace":
        return ()
    return (link.cause,) if link.cause else tuple(link.members)


def _join(members: list[tuple[_Rope, int]]) -> tuple[_Rope, int]:
    rope, length = members[0]
    for joined, (more, more_length) in enumerate(members[1:], 1):
        if length + 2 + more_length > _MAX_JOINED:
            rest = f"; and {len(members) - joined} more"
            return (rope, rest), length + len(rest)
        rope, length = (rope, "; ", more), length + 2 + more_length
    return rope, length


def _utf16_length(text: str) -> int:
    return len(text) if text.isascii() else len(text.encode("utf-16-le")) // 2
