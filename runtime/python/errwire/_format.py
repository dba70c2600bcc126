"""An error as text, with the frames of every process that it passed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from google.protobuf import text_format
from google.rpc import error_details_pb2

from ._chain import CARRIER, chain_of
from ._codes import STATUS_CODES
from ._link import Detail, Link, code_among, walk
from ._message import message_of
from ._values import Value, to_json
from ._wire import unpack

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_JAVASCRIPT_CLASSES = ("", "Type", "Range", "Syntax", "Reference", "Eval", "URI", "Aggregate", "Suppressed")

_MAX_LINES = 2000
_MAX_LINE = 10_000
_MAX_INDENT = 16


def format(error: BaseException) -> str:
    """Returns the whole trace. No text in it can steer a terminal, or pass for a frame or another link."""
    root = chain_of(error, frames=True)
    # A received error that was not raised here has nothing of this process to show.
    if root.cause and root.name == CARRIER and not (root.frames or root.details or root.claims):
        root = root.cause
    return format_links(root)


def format_links(root: Link) -> str:
    lines: list[str] = []
    for line in _lines(root):
        if len(lines) == _MAX_LINES:
            lines.append("... the rest is left out")
            break
        rest = len(line) - _MAX_LINE
        lines.append(
            escape_controls(line if rest <= 0 else f"{line[:_MAX_LINE]}... and {rest} more characters")
        )
    return "\n".join(lines)


def escape_controls(text: str) -> str:
    short = {"\n": r"\n", "\t": r"\t"}
    return _CONTROLS.sub(lambda match: short.get(match[0]) or rf"\u{ord(match[0]):04x}", text)


def _lines(root: Link) -> Iterator[str]:
    """Branches come before the cause, so that a chain needs no indentation."""
    order = walk(root)
    yield f"[{STATUS_CODES[code_among(order)].name}] {message_of(root)}"
    visible, seen = set(order), set()
    pending: list[tuple[Link, Link | None, str, int]] = [(root, None, "", 0)]
    while pending:
        link, parent, label, depth = pending.pop()
        indent = "  " * min(depth, _MAX_INDENT)
        if link in seen:
            yield f"{indent}{label}{_name_of(link)} (as above)"
            continue
        seen.add(link)
        if link.origin is not (parent and parent.origin):
            service = (link.origin.service or "another process") if link.origin else "this process"
            yield f"{indent}--- in {service} ---"
        note = "" if link in visible or label == "secondary " else " (hidden)"
        first, *rest = re.split(r"\r?\n", link.text, maxsplit=_MAX_LINES)
        yield f"{indent}{label}{_name_of(link)}{note}{first and f': {first}'}"
        yield from (f"{indent}  | {line}" for line in rest)
        yield from (f"{indent}    {fact}" for fact in _facts(link))
        if link.cause:
            pending.append((link.cause, link, "caused by ", depth))
        pending += [(child, link, "secondary ", depth + 1) for child in reversed(link.secondary)]
        pending += [(child, link, "joins ", depth + 1) for child in reversed(link.members)]


def _name_of(link: Link) -> str:
    name = link.name
    if not name and link.claims:
        name = "".join(word.capitalize() for word in link.claims[0].identity[1][:128].split("_"))
    elif not name:
        name = f"{dict(enumerate(_JAVASCRIPT_CLASSES)).get(link.builtin, '')}Error"
    # A name starts a line, so one that is not a plain word is quoted.
    return name if re.fullmatch(r"[\w$][\w$.]*", name) else to_json(name)


def _facts(link: Link) -> Iterator[str]:
    for claim in link.claims:
        yield f"is: {'/'.join(claim.identity)}{_pairs(claim.fields)}"
    if code := link.code or link.fallback_code:
        yield f"code: {STATUS_CODES[code].name}"
    if link.http_status:
        yield f"http status: {link.http_status}"
    if link.foreign_code is not None:
        yield f"own code: {to_json(link.foreign_code)}"
    if link.fields:
        yield f"fields:{_pairs(link.fields)}"
    yield from (f"detail: {detail.type_name} {_contents(detail)}" for detail in link.details)
    yield from (f"hint: {hint}" for hint in link.hints)
    if link.truncated:
        yield "truncated: some of this error was left out"
    for function, file, line, column in link.frames:
        place = f"{file}:{line}:{column}" if column else f"{file}:{line}"
        yield f"at {function} ({place})" if function else f"at {place}"


def _pairs(fields: Mapping[str, Value]) -> str:
    return "".join(f" {name}={to_json(value)}" for name, value in fields.items())


def _contents(detail: Detail) -> str:
    name = detail.type_name.removeprefix("google.rpc.")
    is_readable = name in error_details_pb2.DESCRIPTOR.message_types_by_name and len(detail.value) < _MAX_LINE
    message = unpack(getattr(error_details_pb2, name), detail) if is_readable else None
    if message is None:
        return f"({len(detail.value)} bytes)"
    return text_format.MessageToString(message, as_one_line=True, as_utf8=True)
