"""Reads a status into links, by the numbered rules of envelope.proto."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from google.protobuf.message import DecodeError, Message
from google.rpc import error_details_pb2, status_pb2

from ._codes import UNKNOWN, error_code, is_worded_for_callers
from ._link import Claim, Detail, Frame, Identity, Link, Mode, Origin, code_among, walk
from ._message import message_of
from ._values import Date, Value
from ._wire import ENVELOPE, MAX_BYTES, attach, claims_in, hash_detail, hash_error_info, parse, unpack
from .v1 import envelope_pb2

MAX_LINKS = 200_000
MAX_POINTERS = 1_000_000

_BIGINT = re.compile(r"-?[0-9]+")
_MAX_DIGITS = 1000
_MODES: dict[int, Mode] = {envelope_pb2.MODE_PREPEND: "prepend", envelope_pb2.MODE_APPEND: "append"}


def details_in(trailer: bytes) -> list[Detail]:
    """Returns the details in a grpc-status-details-bin, or none if it is corrupt."""
    try:
        return [Detail(item.type_url, item.value) for item in parse(status_pb2.Status, trailer).details]
    except DecodeError:
        return []


def read(code: int, message: str, details: Iterable[Detail]) -> Link:
    """Returns the error in a failed call. What cannot be read is left out."""
    code = error_code(code) or UNKNOWN
    info, packed, others = None, None, []
    for detail in details:
        if info is None and (info := unpack(error_details_pb2.ErrorInfo, detail)):
            continue
        if detail.type_name == ENVELOPE:
            packed = packed or detail
        else:
            others.append(detail)

    truncated = False
    try:
        if packed and (root := _Reader(packed.value, info).read(code, message, others)):
            return root
    except DecodeError:
        truncated = True
    link = Link(message, claims=claims_in(info), code=code, truncated=truncated)
    link.origin = Origin()
    attach(link, others)
    # Beside an envelope the message may be an internal one, and only the envelope could tell.
    if not packed and is_worded_for_callers(code, bool(info and (info.domain or info.reason))):
        link.public_text = message
    return link


class _Reader:
    """Raises a DecodeError for a bad index, or where shared strings and frames expand past the bounds."""

    def __init__(self, data: bytes, info: error_details_pb2.ErrorInfo | None) -> None:
        self.envelope = parse(envelope_pb2.Envelope, data)
        self.info = info
        self.identity: Identity | None = (info.domain, info.reason) if info else None
        self.strings = ["", *self.envelope.strings]
        self.origins: dict[int, Origin] = {}
        # By position counted from the end, as they are built.
        self.links: list[Link] = []
        self.size = self.copied = self.pointers = 0
        known = envelope_pb2.Envelope()
        known.CopyFrom(self.envelope)
        known.DiscardUnknownFields()
        self.has_unknown = known.ByteSize() != self.envelope.ByteSize()

    def read(self, code: int, message: str, on_top: Sequence[Detail]) -> Link | None:
        """Returns None if the envelope is stale."""
        nodes = self.envelope.nodes
        if not 0 < len(nodes) <= MAX_LINKS:
            raise DecodeError(f"it has {len(nodes)} links")
        # What each link holds or points to, where it has details.
        details: dict[Link, list[Detail | int]] = {}
        for node in reversed(nodes):
            self.links.append(link := self.link(node))
            if node.details:
                details[link] = [
                    Detail(self.string(item.type_url), item.value) if item.type_url else item.hash
                    for item in node.details
                ]
        if self.envelope.error_info_hash != hash_error_info(self.info):
            return None

        root = self.links[-1]
        visible = walk(root)
        if code_among(visible) != code:
            for link in self.links:
                link.code = link.http_status = link.fallback_code = 0
            root.code = code
        attach(root, _hand_out(details, visible, on_top))
        if message_of(root) == message:
            return root
        return Link(message, cause=root, origin=Origin())

    def link(self, node: envelope_pb2.Node) -> Link:
        passed = [*map(self.child, node.passed)]
        return Link(
            text=self.string(node.text),
            mode=_MODES.get(node.mode, "replace"),
            public_text=self.string(node.public_text) if node.HasField("public_text") else None,
            name=self.string(node.name),
            claims=[*map(self.claim, node.identities)] or (),
            code=error_code(node.code),
            http_status=node.http_status if 400 <= node.http_status <= 599 else 0,
            fallback_code=error_code(node.fallback_code),
            hints=tuple(map(self.string, node.hints)),
            fields=self.fields(node.fields) or None,
            frames=tuple(map(self.frame, node.frames)),
            builtin=node.builtin,
            foreign_code=self.value(node.foreign_code) if node.HasField("foreign_code") else None,
            truncated=node.truncated,
            unknown=self.unknown(node),
            cause=self.child(node.cause) if node.cause else None,
            members=tuple(map(self.child, node.members)),
            secondary=tuple(map(self.child, node.secondary)),
            passed=passed if node.mask else None,
            origin=self.origin(node.process),
        )

    def child(self, position: int) -> Link:
        self.pointers += 1
        from_end = len(self.envelope.nodes) - 1 - position
        if not 0 <= from_end < len(self.links) or self.pointers > MAX_POINTERS:
            raise DecodeError("it has a pointer that does not lead down, or too many")
        return self.links[from_end]

    def string(self, index: int) -> str:
        if index >= len(self.strings):
            raise DecodeError(f"string {index} does not exist")
        text = self.strings[index]
        self.size += 1 + len(text)
        if self.size > MAX_BYTES or self.copied > MAX_BYTES:
            raise DecodeError(f"its text expands to more than {MAX_BYTES} characters")
        return text

    def frame(self, number: int) -> Frame:
        if 4 * number + 4 > len(self.envelope.frames):
            raise DecodeError(f"frame {number} does not exist")
        self.size += 16
        function, file, line, column = self.envelope.frames[4 * number : 4 * number + 4]
        return Frame(self.string(function), self.string(file), line, column)

    def origin(self, process: int) -> Origin:
        services = self.envelope.services
        service = self.string(services[process] if process < len(services) else 0)
        if process not in self.origins:
            self.origins[process] = Origin(service, b"" if process else self.unknown(self.envelope))
        return self.origins[process]

    def claim(self, identity: envelope_pb2.Identity) -> Claim:
        named = self.identity if identity.in_error_info else None
        self.copied += sum(map(len, named or ()))
        own = self.string(identity.domain), self.string(identity.reason)
        also = [*map(self.string, identity.also)]
        if len(also) % 2:
            raise DecodeError("an alias has no reason")
        pairs = tuple(zip(also[::2], also[1::2], strict=True))
        return Claim(
            named or own, pairs, self.fields(identity.fields), identity.untyped, self.unknown(identity)
        )

    def fields(self, fields: Iterable[envelope_pb2.Field]) -> dict[str, Value]:
        return {self.string(field.name): self.value(field.value) for field in fields}

    def value(self, value: envelope_pb2.Value) -> Value:
        match value.WhichOneof("kind"):
            case "text":
                return self.string(value.text)
            case "number":
                return value.number
            case "boolean":
                return value.boolean
            case "bigint":
                digits = self.string(value.bigint)
                if len(digits) > _MAX_DIGITS or not _BIGINT.fullmatch(digits):
                    raise DecodeError("a bigint is malformed or too long")
                return int(digits)
            case "date":
                return Date(value.date)
            case "binary":
                return value.binary
            case "list":
                return [*map(self.value, value.list.values)]
            case "record":
                return self.fields(value.record.fields)
        return None

    def unknown(self, message: Message) -> bytes:
        if not self.has_unknown:
            return b""
        rest = type(message)()
        rest.CopyFrom(message)
        for field, _ in rest.ListFields():
            rest.ClearField(field.name)
        return rest.SerializeToString()


def _hand_out(
    details: dict[Link, list[Detail | int]], visible: list[Link], on_top: Sequence[Detail]
) -> Iterable[Detail]:
    """Gives each link the details that it holds or points to, and returns those that nobody points to."""
    if not details:
        return on_top
    left = dict(enumerate(on_top))
    by_hash: dict[int, list[int]] = {}
    for position, detail in left.items():
        by_hash.setdefault(hash_detail(detail), []).append(position)
    for link in dict.fromkeys([*reversed(visible), *reversed(details)]):
        own = []
        for item in reversed(details.get(link, ())):
            if isinstance(item, Detail):
                own.append(item)
            elif by_hash.get(item):
                own.append(left.pop(by_hash[item].pop()))
        attach(link, reversed(own))
    return left.values()
