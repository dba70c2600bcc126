"""A traceback as frames whose paths say nothing of the machine."""

from __future__ import annotations

import functools
import itertools
import os
import sys
from pathlib import PurePath
from types import CodeType, TracebackType

from ._link import Frame
from ._values import well_formed

_MAX_FRAMES = 32
# Their frames stand around every error, and say nothing of it.
_PLUMBING = ("errwire", "grpc")


def frames_in(traceback: TracebackType | None) -> list[Frame]:
    """Returns the innermost calls, innermost first."""
    calls = []
    while traceback:
        module = traceback.tb_frame.f_globals.get("__name__")
        if str(module).partition(".")[0] not in _PLUMBING:
            calls.append(traceback)
        traceback = traceback.tb_next
    return [
        _frame(call.tb_frame.f_code, call.tb_frame.f_code.co_filename, call.tb_lasti, call.tb_lineno)
        for call in calls[: -_MAX_FRAMES - 1 : -1]
    ]


# The file is part of the key, since the same code in two files compares equal.
@functools.lru_cache(maxsize=4096)
def _frame(code: CodeType, file: str, instruction: int, line: int | None) -> Frame:
    function, column = code.co_name, 0
    if sys.version_info >= (3, 11) and instruction >= 0:
        function = code.co_qualname
        *_, start, _ = next(itertools.islice(code.co_positions(), instruction // 2, None), (None, None))
        column = 0 if start is None else start + 1
    return Frame(well_formed(function), well_formed(_portable(file)), max(line or 0, 0), column)


def _portable(file: str) -> str:
    """Returns the path from site-packages on, or else within the project, or else the file's name."""
    path = PurePath(file)
    if "site-packages" in path.parts:
        return "site-packages/" + path.as_posix().rpartition("site-packages/")[2]
    try:
        project = PurePath(os.getcwd())
        inside = PurePath(os.path.abspath(file)).relative_to(project)
    except (OSError, ValueError):
        return path.name
    return inside.as_posix() if project.name else path.name
