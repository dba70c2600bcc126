"""What the reader and the writer share: protobuf within bounds, details, and the two hashes."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeVar

from google.protobuf.descriptor import FieldDescriptor
from google.protobuf.message import DecodeError, Message
from google.rpc import error_details_pb2

from ._link import Claim, Detail, Link
from ._values import to_text

ENVELOPE = "errwire.v1.Envelope"
ERROR_INFO = "google.rpc.ErrorInfo"
TYPE_PREFIX = "type.googleapis.com/"

# The same in every language. They may be raised, never lowered: stored errors must keep opening.
MAX_BYTES = 16 * 2**20
MAX_RECORDS = 250_000
MAX_DEPTH = 100

_VARINT, _FIXED64, _DELIMITED, _GROUP, _END_GROUP, _FIXED32 = range(6)

M = TypeVar("M", bound=Message)


def parse(cls: type[M], data: bytes) -> M:
    """Parses bytes from outside. Raises a DecodeError and nothing else."""
    if len(data) > MAX_BYTES:
        raise DecodeError(f"it has more than {MAX_BYTES} bytes")
    # Two bytes can stand for an object a hundred times their size, so those are counted first.
    if len(data) > MAX_RECORDS and _count(cls.DESCRIPTOR, memoryview(data), 0) > MAX_RECORDS:
        raise DecodeError(f"it holds more than {MAX_RECORDS} records")
    try:
        return cls.FromString(data)
    except (UnicodeDecodeError, RecursionError) as error:
        # From protobuf's pure Python parser.
        raise DecodeError(str(error)) from error


def _count(descriptor: Any, data: memoryview, depth: int) -> float:
    """A message or an unknown field counts as one, and a string or a number in a list as an eighth."""
    if depth > MAX_DEPTH:
        raise DecodeError(f"it is nested more than {MAX_DEPTH} deep")
    known = {field.number: field for field in descriptor.fields}
    count = 0.0
    for number, wire_type, start, end in records(data):
        field = known.get(number)
        if field is None:
            count += 1
        elif wire_type == _DELIMITED and field.message_type:
            count += 1 + _count(field.message_type, data[start:end], depth + 1)
        elif _is_repeated(field):
            is_packed = wire_type == _DELIMITED and field.cpp_type != FieldDescriptor.CPPTYPE_STRING
            count += (end - start if is_packed else 1) / 8
        if count > MAX_RECORDS:
            break
    return count


def _is_repeated(field: Any) -> bool:
    # protobuf 7 has no label, and protobuf 4 nothing else.
    return bool(
        field.is_repeated if hasattr(field, "is_repeated") else field.label == FieldDescriptor.LABEL_REPEATED
    )


def records(data: bytes | memoryview) -> Iterator[tuple[int, int, int, int]]:
    """Yields each field's number and wire type, and where its value starts and ends."""
    end = groups = 0
    while end < len(data):
        tag, start = _varint(data, end)
        wire_type, size = tag & 7, 0
        if wire_type == _DELIMITED:
            size, start = _varint(data, start)
        elif wire_type == _VARINT:
            size = _varint(data, start)[1] - start
        elif wire_type in (_FIXED64, _FIXED32):
            size = 8 if wire_type == _FIXED64 else 4
        groups += (wire_type == _GROUP) - (wire_type == _END_GROUP)
        end = start + size
        if wire_type > _FIXED32 or end > len(data) or not 0 <= groups <= MAX_DEPTH:
            raise DecodeError("the bytes are not protobuf")
        if groups == 0:
            yield tag >> 3, wire_type, start, end


def _varint(data: bytes | memoryview, start: int) -> tuple[int, int]:
    if start < len(data) and data[start] < 0x80:
        return data[start], start + 1
    value = 0
    for index, byte in enumerate(data[start : start + 10]):
        value |= (byte & 0x7F) << 7 * index
        if byte < 0x80:
            return value, start + index + 1
    raise DecodeError("a number has no end")


def pack(message: Message) -> Detail:
    return Detail(TYPE_PREFIX + message.DESCRIPTOR.full_name, message.SerializeToString())


def request_info(request_id: str) -> Detail:
    return pack(error_details_pb2.RequestInfo(request_id=request_id))


def unpack(cls: type[M], detail: Detail) -> M | None:
    """Returns None for a detail of another type, or a corrupt one."""
    if detail.type_name != cls.DESCRIPTOR.full_name:
        return None
    try:
        return parse(cls, detail.value)
    except DecodeError:
        return None


def attach(link: Link, details: Iterable[Detail]) -> None:
    """Adds details to a link. An ErrorInfo among them becomes an identity, since a status holds only one."""
    claims, kept = [*link.claims], [*link.details]
    for detail in details:
        if info := unpack(error_details_pb2.ErrorInfo, detail):
            claims += claims_in(info)
        elif detail.type_name not in (ERROR_INFO, ENVELOPE):
            has_url = "/" in detail.type_url
            kept.append(detail if has_url else Detail(TYPE_PREFIX + detail.type_url, detail.value))
    link.claims, link.details = claims, kept


def claims_in(info: error_details_pb2.ErrorInfo | None) -> list[Claim]:
    """An empty ErrorInfo is no identity."""
    if info is None or not (info.domain or info.reason or info.metadata):
        return []
    return [Claim((info.domain, info.reason), fields=dict(sorted(info.metadata.items())), untyped=True)]


def error_info_for(claim: Claim) -> error_details_pb2.ErrorInfo:
    info = error_details_pb2.ErrorInfo(domain=claim.identity[0], reason=claim.identity[1])
    for name, value in claim.fields.items():
        info.metadata[name] = to_text(value)
    return info


def hash_detail(detail: Detail) -> int:
    return _fnv(detail.value, _hash_name(detail.type_name))


def hash_error_info(info: error_details_pb2.ErrorInfo | None) -> int:
    return 0 if info is None else hash_identity(info.domain, info.reason, info.metadata)


def hash_identity(domain: str, reason: str, metadata: Mapping[str, str]) -> int:
    total = _hash_name(f"{domain}/{reason}")
    for key in metadata:
        total += _fnv(map(ord, metadata[key]), _hash_name(f"{key}="))
    return total & 0xFFFFFFFF


def _hash_name(name: str) -> int:
    """Names come again and again, so the hashes of short ones are kept."""
    return _hash_text(name) if len(name) <= 256 else _hash_text.__wrapped__(name)


@functools.lru_cache(maxsize=4096)
def _hash_text(text: str) -> int:
    return _fnv(map(ord, text), 2166136261)


def _fnv(numbers: Iterable[int], state: int) -> int:
    for number in numbers:
        state = (state ^ number) * 16777619 & 0xFFFFFFFF
    return state
