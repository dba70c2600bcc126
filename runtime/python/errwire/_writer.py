"""Writes links as a status: the standard details, and an envelope where those do not say it all."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from google.rpc import error_details_pb2, status_pb2

from ._codes import FAULTS, is_worded_for_callers
from ._link import Claim, Detail, Frame, Link, Origin, bottom_up, code_among, walk
from ._message import message_of
from ._values import Date, Value
from ._wire import ENVELOPE, ERROR_INFO, TYPE_PREFIX, error_info_for, hash_detail, hash_error_info, unpack
from .v1 import envelope_pb2

_MODES = {"prepend": envelope_pb2.MODE_PREPEND, "append": envelope_pb2.MODE_APPEND}


class Layout(NamedTuple):
    envelope: bool
    # Whether every link matters, and not only the answers to questions.
    whole: bool
    service: str
    # A detail that follows the error's own, and is never shed.
    pinned: Detail | None


def write(root: Link, layout: Layout) -> status_pb2.Status:
    visible = walk(root)
    code = code_among(visible)
    # Node discards a header that starts or ends with a space.
    status = status_pb2.Status(code=code, message=message_of(root).strip(" "))
    add = status.details.add

    identified = next((link for link in visible if link.claims), None)
    info = error_info_for(identified.claims[0]) if identified else None
    if info is not None:
        add(type_url=TYPE_PREFIX + ERROR_INFO, value=info.SerializeToString())

    on_top = _place_details(visible)
    for link, placed in on_top.items():
        for detail, is_on_top in zip(link.details, placed, strict=True):
            if is_on_top:
                add(type_url=detail.type_url, value=detail.value)
    if layout.pinned:
        add(type_url=layout.pinned.type_url, value=layout.pinned.value)

    if layout.envelope and (
        (layout.whole and (layout.service or _holds_internals(root, code)))
        or _answers_need_envelope(visible, code)
        or not all(map(all, on_top.values()))
    ):
        writer = Writer(layout.service)
        writer.nodes(root, identified, on_top)
        add(type_url=TYPE_PREFIX + ENVELOPE, value=writer.finish(hash_error_info(info)))
    return status


def _place_details(visible: list[Link]) -> dict[Link, list[bool]]:
    """Says which details go to the top level: all but a second text for one locale."""
    on_top: dict[Link, list[bool]] = {}
    locales = set()
    for link in visible:
        for detail in link.details:
            localized = unpack(error_details_pb2.LocalizedMessage, detail)
            on_top.setdefault(link, []).append(localized is None or localized.locale not in locales)
            if localized is not None:
                locales.add(localized.locale)
    return on_top


def _answers_need_envelope(visible: list[Link], code: int) -> bool:
    """Says whether any question gets another answer from the standard details alone."""
    claims, texts = 0, set()
    for link in visible:
        own = link.code or link.fallback_code or code
        if link.truncated or link.hints or link.members or link.http_status:
            return True
        if own != code and own not in FAULTS:
            return True
        for claim in link.claims:
            claims += 1
            if claim.also or not all(isinstance(value, str) for value in claim.fields.values()):
                return True
        if link.public_text is not None:
            texts.add(link.public_text)
    return claims > 1 or len(texts) > 1


def _holds_internals(root: Link, code: int) -> bool:
    """Says whether there is anything for internal callers, or something that they must not pass on."""
    inferred = root.text if is_worded_for_callers(code, bool(root.claims)) else None
    origin = root.origin or Origin()
    unknown = root.unknown or origin.unknown or any(claim.unknown for claim in root.claims)
    return (
        root.public_text != inferred
        or not root.code
        or root.foreign_code is not None
        or root.passed is not None
        or any((root.children(), root.frames, root.name, root.builtin, root.fields, origin.service, unknown))
    )


class Writer:
    """Numbers each string, frame and process once. It sets only the fields that it must, for speed."""

    def __init__(self, service: str) -> None:
        self.envelope = envelope_pb2.Envelope()
        self.strings = {"": 0}
        self.frames: dict[Frame, int] = {}
        self.processes: dict[Origin | None, int] = {None: 0}
        self.services = [self.string(service)]
        self.unknown = b""

    def nodes(self, root: Link, identified: Link | None, on_top: dict[Link, list[bool]]) -> None:
        positions = {link: at for at, link in enumerate(reversed(bottom_up(root)))}
        for link in positions:
            node = self.envelope.nodes.add(text=self.string(link.text), code=link.code)
            self.content(node, link)
            self.edges(node, link, positions)
            for index, claim in enumerate(link.claims):
                self.identity(node.identities.add(), claim, link is identified and index == 0)
            placed = on_top.get(link) or [False] * len(link.details)
            # The root gets whatever nobody points to.
            if link is not root or not all(placed):
                self.details(node, link.details, placed)

    def finish(self, error_info_hash: int) -> bytes:
        self.envelope.error_info_hash = error_info_hash
        self.envelope.strings.extend([*self.strings][1:])
        if any(self.services):
            self.envelope.services.extend(self.services)
        return self.envelope.SerializeToString() + self.unknown

    def content(self, node: envelope_pb2.Node, link: Link) -> None:
        if link.mode != "replace":
            node.mode = _MODES[link.mode]
        if link.public_text is not None:
            node.public_text = self.string(link.public_text)
        if link.name:
            node.name = self.string(link.name)
        if link.http_status:
            node.http_status = link.http_status
        if link.fallback_code:
            node.fallback_code = link.fallback_code
        if link.builtin:
            node.builtin = link.builtin  # type: ignore[assignment]
        if link.truncated:
            node.truncated = True
        if link.hints:
            node.hints.extend(map(self.string, link.hints))
        if link.frames:
            node.frames.extend(map(self.frame, link.frames))
        if link.fields:
            self.fields(node.fields, link.fields)
        if link.foreign_code is not None:
            self.value(node.foreign_code, link.foreign_code)
        if link.origin:
            node.process = self.process(link.origin)
        if link.unknown:
            node.MergeFromString(link.unknown)

    def edges(self, node: envelope_pb2.Node, link: Link, positions: dict[Link, int]) -> None:
        if link.cause:
            node.cause = positions[link.cause]
        if link.members:
            node.members.extend(positions[child] for child in link.members)
        if link.secondary:
            node.secondary.extend(positions[child] for child in link.secondary)
        if link.passed is not None:
            node.mask = True
            node.passed.extend(positions[child] for child in link.passed)

    def details(self, node: envelope_pb2.Node, details: Sequence[Detail], on_top: list[bool]) -> None:
        for detail, is_on_top in zip(details, on_top, strict=True):
            if is_on_top:
                node.details.add(hash=hash_detail(detail))
            else:
                node.details.add(type_url=self.string(detail.type_url), value=detail.value)

    def identity(self, identity: envelope_pb2.Identity, claim: Claim, in_error_info: bool) -> None:
        if in_error_info:
            identity.in_error_info = True
        else:
            identity.domain, identity.reason = map(self.string, claim.identity)
        identity.untyped = claim.untyped
        identity.also.extend([self.string(part) for other in claim.also for part in other])
        self.fields(identity.fields, claim.fields)
        if claim.unknown:
            identity.MergeFromString(claim.unknown)

    def fields(self, target: Any, fields: Mapping[str, Value]) -> None:
        for name, value in fields.items():
            self.value(target.add(name=self.string(name)).value, value)

    def value(self, target: envelope_pb2.Value, value: Value) -> None:
        if isinstance(value, str):
            target.text = self.string(value)
        elif isinstance(value, Date):
            target.date = float(value)
        elif isinstance(value, float):
            target.number = value
        elif isinstance(value, bool):
            target.boolean = value
        elif isinstance(value, int):
            target.bigint = self.string(str(value))
        elif isinstance(value, bytes):
            target.binary = value
        elif isinstance(value, list):
            target.list.SetInParent()
            for item in value:
                self.value(target.list.values.add(), item)
        elif isinstance(value, dict):
            target.record.SetInParent()
            self.fields(target.record.fields, value)

    def string(self, text: str) -> int:
        return self.strings.setdefault(text, len(self.strings))

    def frame(self, frame: Frame) -> int:
        if frame not in self.frames:
            self.frames[frame] = len(self.frames)
            function, file, line, column = frame
            self.envelope.frames.extend((self.string(function), self.string(file), line, column))
        return self.frames[frame]

    def process(self, origin: Origin) -> int:
        if origin not in self.processes:
            self.processes[origin] = len(self.services)
            self.services.append(self.string(origin.service))
            self.unknown = self.unknown or origin.unknown
        return self.processes[origin]
