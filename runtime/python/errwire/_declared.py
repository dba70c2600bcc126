"""The base of every generated error, and its fields as strings.

protoc-gen-errwire copies this file, _guard.py and _standalone.py into each self-contained module.
There a catalog's classes share their namespace, so they use only names that the plugin reserves.
Thin modules import its type aliases and override its private members, so those keep their names.
"""

from __future__ import annotations

import base64
import collections.abc
import contextlib
import datetime
import decimal
import json
import math
import re
import typing
import urllib.parse

import grpc  # type: ignore[import-untyped, unused-ignore]
from google.rpc import error_details_pb2, status_pb2  # type: ignore[import-untyped, unused-ignore]

_Identities: typing.TypeAlias = tuple[tuple[str, str], ...]
# Each field's attribute, JSON name and kind, and whether it is a list.
_Fields: typing.TypeAlias = tuple[tuple[str, str, str, bool], ...]
_Trailers: typing.TypeAlias = list[tuple[str, str | bytes]]
_Any: typing.TypeAlias = typing.Any
# The types of enum fields, under names that no parameter can hide.
_Name: typing.TypeAlias = str
_Names: typing.TypeAlias = list[str]

_DETAILS_KEY = "grpc-status-details-bin"
_PUSHBACK_KEY = "grpc-retry-pushback-ms"


class _DeclaredError(Exception):
    DOMAIN: typing.ClassVar[str]
    REASON: typing.ClassVar[str]
    CODE: typing.ClassVar[grpc.StatusCode] = grpc.StatusCode.UNKNOWN
    _HTTP_STATUS: typing.ClassVar[int] = 0
    _RETRY_AFTER_MS: typing.ClassVar[int | None] = None
    # Empty for a text with placeholders, which _user_message gives.
    _USER_MESSAGE: typing.ClassVar[str] = ""
    # Generated modules of every version know each other's errors by this name.
    _ERRWIRE_IDENTITIES: typing.ClassVar[_Identities] = ()
    _FIELDS: typing.ClassVar[_Fields] = ()

    def __init__(self) -> None:
        super().__init__()
        self._received_message = ""

    def __str__(self) -> str:
        return self._received_message or self._message()

    def __repr__(self) -> str:
        fields = (f"{name}={getattr(self, name)!r}" for name, *_ in self._FIELDS)
        return f"{type(self).__name__}({', '.join(fields)})"

    def to_status(self) -> status_pb2.Status:
        """Returns what a server sends for this error.

        Proxies and clients refuse large trailers, so it gives up the longest
        texts until they fit in 4096 bytes.
        """
        # Node discards a header that starts or ends with a space.
        message = _format(str(self), "string").strip(" ")
        user_message, metadata = self._USER_MESSAGE or self._user_message(), self._metadata()
        while True:
            status = status_pb2.Status(code=self.CODE.value[0], message=message)
            info = error_details_pb2.ErrorInfo(domain=self.DOMAIN, reason=self.REASON)
            info.metadata.update(metadata)
            status.details.add().Pack(info)
            if user_message:
                localized = error_details_pb2.LocalizedMessage(locale="en-US", message=user_message)
                status.details.add().Pack(localized)
            headers = 320 + len(urllib.parse.quote(message, safe=" "))
            if self._RETRY_AFTER_MS is not None:
                retry = error_details_pb2.RetryInfo()
                retry.retry_delay.FromMilliseconds(self._RETRY_AFTER_MS)
                status.details.add().Pack(retry)
                headers += 64
            if headers + status.ByteSize() * 4 // 3 <= 4096:
                return status
            sizes = ((len((key + value).encode()), key) for key, value in metadata.items())
            size, longest = max(sizes, default=(0, ""))
            if len(message.encode()) > max(size, len(user_message.encode()), 128):
                message = message[: len(message) // 2] + "..."
            elif len(user_message.encode()) > size:
                user_message = ""
            elif metadata:
                del metadata[longest]
            else:
                return status

    def abort(self, context: _Any) -> _Any:
        """Ends the call with this error. With grpc.aio, await the result."""
        return context.abort(*self._set_status(context))

    def _set_status(self, context: _Any) -> tuple[grpc.StatusCode, str]:
        """Gives the call this error's status, beside its other trailers, and returns its code and text."""
        status = self.to_status()
        code = next(code for code in grpc.StatusCode if code.value[0] == status.code)
        own = context.trailing_metadata() if hasattr(context, "trailing_metadata") else ()
        kept = [(key, value) for key, value in own or () if key != _DETAILS_KEY]
        if self._RETRY_AFTER_MS is not None:
            kept = _with_pushback(kept, self._RETRY_AFTER_MS)
        context.set_trailing_metadata((*kept, (_DETAILS_KEY, status.SerializeToString())))
        context.set_code(code)
        context.set_details(status.message)
        return code, status.message

    def _message(self) -> str:
        return ""

    def _user_message(self) -> str:
        return ""

    def _texts(self, attribute: str) -> list[str] | None:
        """Returns None for a field that is not set, or has a value of another type."""
        for name, _, kind, is_list in self._FIELDS:
            if name == attribute and (value := getattr(self, name)) is not None:
                try:
                    return [_format(item, kind) for item in value] if is_list else [_format(value, kind)]
                except Exception:  # noqa: BLE001
                    break
        return None

    def _text(self, attribute: str, unset: str = "") -> str:
        texts = self._texts(attribute)
        return unset if texts is None else ", ".join(texts)

    def _metadata(self) -> dict[str, str]:
        metadata = {}
        for name, key, kind, is_list in self._FIELDS:
            texts = self._texts(name)
            if texts is not None and is_list:
                metadata[key] = f"[{','.join(_json_item(text, kind) for text in texts)}]"
            elif texts is not None:
                metadata[key] = texts[0]
        return metadata

    def _receive(self, message: str, metadata: collections.abc.Mapping[str, str]) -> None:
        self._received_message, self._is_received = message, True
        for name, key, kind, is_list in self._FIELDS:
            # A field that is missing or unreadable keeps its default.
            with contextlib.suppress(Exception):
                text = metadata[key]
                setattr(self, name, _parse_list(text, kind) if is_list else _parse(text, kind))


def _format(value: _Any, kind: str) -> str:
    if kind == "bool":
        return "true" if value else "false"
    if kind in ("int32", "int64"):
        return str(int(value))
    if kind == "float":
        number = float(value)
        if math.isfinite(number) and (number == 0 or 1e-6 <= abs(number) < 1e21):
            return f"{decimal.Decimal(repr(number)):f}".removesuffix(".0")
        return json.dumps(number).replace("e-0", "e-")
    if kind == "bytes":
        return base64.b64encode(value).decode()
    if kind == "timestamp":
        utc = value.astimezone(datetime.timezone.utc).replace(tzinfo=None)  # noqa: UP017
        return f"{utc.isoformat(timespec='microseconds').removesuffix('000')}Z"
    return str(value).encode(errors="replace").decode()


def _json_item(text: str, kind: str) -> str:
    if kind in ("bool", "int32") or (kind == "float" and math.isfinite(float(text))):
        return text
    return json.dumps(text, ensure_ascii=False)


def _parse(text: str, kind: str) -> object:
    if kind == "bool":
        return {"true": True, "false": False}[text.lower()]
    if kind in ("int32", "int64"):
        return int(text)
    if kind == "float":
        return float(text)
    if kind == "bytes":
        padded = text.rstrip("=") + "=" * (-len(text.rstrip("=")) % 4)
        return base64.b64decode(padded, "-_", validate=True)
    if kind == "timestamp":
        match = re.fullmatch(r"(.{19})(?:\.(\d+))?(Z|[+-]\d\d:\d\d)", text.upper())
        if not match:
            raise ValueError(text)
        # Python 3.10 reads neither "Z" nor a fraction of any length.
        iso = f"{match[1]}.{match[2] or '':0<6.6}{match[3].replace('Z', '+00:00')}"
        return datetime.datetime.fromisoformat(iso).astimezone(datetime.timezone.utc)  # noqa: UP017
    return text


def _parse_list(text: str, kind: str) -> list[object]:
    items = json.loads(text)
    if not text.lstrip().startswith("["):
        raise ValueError(text)
    return [_parse(item if isinstance(item, str) else json.dumps(item), kind) for item in items]


def _with_pushback(trailers: _Trailers, milliseconds: float) -> _Trailers:
    """The delay takes the place of the handler's own, unless that one forbids a retry, as -1 does."""
    for key, value in trailers:
        if key == _PUSHBACK_KEY and not value.isdigit():
            return trailers
    # JavaScript's timers fire at once for a delay that needs more than 31 bits.
    delay = math.ceil(milliseconds) if milliseconds < 2**31 - 1 else 2**31 - 1
    return [*(item for item in trailers if item[0] != _PUSHBACK_KEY), (_PUSHBACK_KEY, str(delay))]


def _declared_classes() -> list[type[_Any]]:
    """Returns the errors of every imported module, each after its ancestors."""
    classes = [cls for cls in Exception.__subclasses__() if "_ERRWIRE_IDENTITIES" in vars(cls)]
    for cls in classes:
        classes += cls.__subclasses__()
    return classes
