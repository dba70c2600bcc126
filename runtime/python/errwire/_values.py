"""The values of fields as the envelope types them: a number is a float, and a bigint an int."""

from __future__ import annotations

import json
import math
from datetime import datetime, timedelta, timezone
from typing import Any, TypeAlias

from ._declared import _format

_EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
_MILLISECOND = timedelta(milliseconds=1)


class Date(float):
    """Milliseconds since 1970. A peer may send one that no datetime can hold."""


Value: TypeAlias = "str | bool | float | int | Date | bytes | list[Value] | dict[str, Value] | None"


def well_formed(text: str) -> str:
    """Half a surrogate pair has no UTF-8."""
    return text if text.isascii() else _format(text, "string")


def to_value(value: Any, kind: str) -> Value:
    """Converts an attribute of a generated error. Raises if it is not of that kind."""
    if kind == "int32":
        return float(int(value))
    if kind == "int64":
        return int(value)
    if kind == "float":
        return float(value)
    if kind == "bool":
        return bool(value)
    if kind == "bytes":
        return bytes(memoryview(value))
    if kind == "timestamp":
        return Date((value.astimezone(timezone.utc) - _EPOCH) / _MILLISECOND)
    return well_formed(str(value))


def to_text(value: Value) -> str:
    """Returns the value as ErrorInfo's metadata has it."""
    if isinstance(value, str):
        return value
    if isinstance(value, Date):
        try:
            return _format(_EPOCH + value * _MILLISECOND, "timestamp")
        except (OverflowError, ValueError):
            return "Invalid Date"
    if isinstance(value, bool):
        return _format(value, "bool")
    if isinstance(value, int):
        return str(value)
    if isinstance(value, float):
        is_whole = value.is_integer() and abs(value) < 2**53
        return str(int(value)) if is_whole else _format(value, "float")
    if isinstance(value, bytes):
        return _format(value, "bytes")
    if isinstance(value, list):
        return f"[{','.join(map(to_json, value))}]"
    if isinstance(value, dict):
        pairs = (f"{to_json(name)}:{to_json(item)}" for name, item in value.items())
        return f"{{{','.join(pairs)}}}"
    return "null"


def to_json(value: Value) -> str:
    is_bare = value is None or isinstance(value, bool | list | dict)
    if is_bare or (type(value) is float and math.isfinite(value)):
        return to_text(value)
    return json.dumps(to_text(value), ensure_ascii=False)
