"""An error as a graph of links without cycles. envelope.proto gives each member's meaning."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import Literal, NamedTuple, TypeAlias

from ._codes import UNKNOWN, code_for_http
from ._values import Value

Identity: TypeAlias = tuple[str, str]
Mode: TypeAlias = Literal["replace", "prepend", "append"]
Lost: TypeAlias = Literal["none", "some", "all"]


class Claim(NamedTuple):
    """An identity that a link carries. Here and below, `unknown` is what a later version added."""

    identity: Identity
    also: Sequence[Identity] = ()
    fields: Mapping[str, Value] = MappingProxyType({})
    untyped: bool = False
    unknown: bytes = b""


class Detail(NamedTuple):
    type_url: str
    value: bytes

    @property
    def type_name(self) -> str:
        return self.type_url.rpartition("/")[2]


class Frame(NamedTuple):
    function: str
    file: str
    line: int
    column: int


@dataclass(eq=False)
class Origin:
    """Another process. Links made in the same one share the object."""

    service: str = ""
    unknown: bytes = b""


@dataclass(eq=False, repr=False, slots=True)
class Link:
    text: str = ""
    mode: Mode = "replace"
    public_text: str | None = None
    name: str = ""
    claims: Sequence[Claim] = ()
    code: int = 0
    http_status: int = 0
    fallback_code: int = 0
    details: Sequence[Detail] = ()
    hints: Sequence[str] = ()
    fields: Mapping[str, Value] | None = None
    frames: Sequence[Frame] = ()
    builtin: int = 0
    foreign_code: Value = None
    truncated: bool = False
    unknown: bytes = b""
    cause: Link | None = None
    members: Sequence[Link] = ()
    secondary: Sequence[Link] = ()
    # Set on a mask: the links below it that stay visible.
    passed: Sequence[Link] | None = None
    # None for this process, whose links alone have the last two.
    origin: Origin | None = None
    error: BaseException | None = None
    retry_after_ms: float | None = None

    def own_code(self) -> int:
        return self.code or (self.http_status and code_for_http(self.http_status))

    def below(self) -> Sequence[Link]:
        return (self.cause, *self.members) if self.cause else self.members

    def visible(self) -> Sequence[Link]:
        return self.below() if self.passed is None else self.passed

    def children(self) -> Sequence[Link]:
        return (*(self.passed or ()), *self.below(), *self.secondary)


def walk(root: Link, children: Callable[[Link], Sequence[Link]] = Link.visible) -> list[Link]:
    """Returns each link once, outermost first and depth first."""
    if not (root.cause or root.members or root.secondary or root.passed):
        return [root]
    pending = [root]
    seen: dict[Link, None] = {}
    while pending:
        if (link := pending.pop()) not in seen:
            seen[link] = None
            pending += reversed(children(link))
    return list(seen)


def bottom_up(root: Link, children: Callable[[Link], Sequence[Link]] = Link.children) -> list[Link]:
    """Returns each link once, after all that is below it."""
    if not (root.cause or root.members or root.secondary or root.passed):
        return [root]
    finished, seen = [], {root}
    path = [(root, [*children(root)])]
    while path:
        link, pending = path[-1]
        if not pending:
            finished.append(link)
            path.pop()
        elif (child := pending.pop()) not in seen:
            seen.add(child)
            path.append((child, [*children(child)]))
    return finished


def code_among(visible: Iterable[Link]) -> int:
    fallback = 0
    for link in visible:
        if code := link.own_code():
            return code
        fallback = fallback or link.fallback_code
    return fallback or UNKNOWN


def rebuild(root: Link, rewrite: Callable[[Link], Link]) -> Link:
    """Returns a copy of the error in which `rewrite` has had each link."""
    copies: dict[Link, Link] = {}
    for link in bottom_up(root):
        new = rewrite(link)
        copies[link] = replace(
            new,
            cause=new.cause and copies[new.cause],
            members=[copies[child] for child in new.members],
            secondary=[copies[child] for child in new.secondary],
            passed=new.passed and [copies[child] for child in new.passed],
        )
    return copies[root]


def prune(root: Link, keep: Callable[[Link], bool], rewrite: Callable[[Link, Lost], Link]) -> Link:
    """Returns the visible links that `keep` picks, and those where the error branches.

    What is below a link that goes moves up. `rewrite` makes the new link for one that stays, and
    is told how many of its children are gone.
    """
    heirs: dict[Link, Link] = {}
    kept: set[Link] = set()
    for link in bottom_up(root, Link.visible):
        before = link.visible()
        after = [*{heirs[child]: None for child in before if child in heirs}]
        if len(after) > 1 or keep(link) or (link is root and not after):
            lost: Lost = "none" if kept.issuperset(before) else "some" if after else "all"
            new = heirs[link] = rewrite(link, lost)
            has_cause = link.cause in heirs if link.passed is None else len(after) == 1
            new.cause = after.pop(0) if has_cause else None
            new.members, new.secondary = after, ()
            # Hidden links go, so a mask stays one only as a leaf.
            new.passed = None if new.passed is None or new.below() else ()
            kept.add(link)
        elif after:
            heirs[link] = after[0]
    return heirs[root]
