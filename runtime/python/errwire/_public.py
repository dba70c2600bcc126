"""What a public caller may see of an error. docs/privacy.md has the rules."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from ._classes import identities_of, is_declared, matches
from ._codes import CODE_TEXTS, INTERNAL, OUTAGES, UNKNOWN
from ._link import Claim, Detail, Link, Lost, bottom_up, code_among, prune, rebuild, walk
from .v1 import envelope_pb2

Relay: TypeAlias = bool | Iterable[str | type[BaseException]]

# Any service can use TypeScript's built-in sentinels, so they say nothing of whose error it is.
_BUILT_IN_DOMAIN = "errwire"

_CARRIES_FRAMES = re.compile(
    r"google\.rpc\.DebugInfo|cockroach\.errorspb\..+|stack\.Stack(\+json)?|temporal\.api\.failure\.v1\..+"
    r"|temporal\.api\.errordetails\.v1\.(QueryFailed|MultiOperationExecution)Failure(\..+)?"
)
# An upstream's can hold any of those, or an internal envelope.
_HOLDS_OTHERS = ("google.rpc.Status", "google.protobuf.Any")


def checked_relay(relay: Relay) -> Relay:
    if isinstance(relay, bool):
        return relay
    if isinstance(relay, Iterable) and not isinstance(relay, str):
        listed = tuple(relay)
        if all(isinstance(item, str) or is_declared(item) for item in listed):
            return listed
    raise TypeError("relay must be True, False, or a list of domains and declared classes")


def public_view(root: Link, relay: Relay) -> Link:
    if any(map(_is_cockroachs, walk(root))):
        root = rebuild(root, lambda link: Link() if _is_cockroachs(link) else link)
    if relay is not True and any(link.origin for link in walk(root)):
        root = _withhold(root, [*(relay or ())])
    visible = walk(root)
    code = code_among(visible)

    def rewrite(link: Link, lost: Lost) -> Link:
        if link.public_text is not None:
            return _public_link(link, link.public_text)
        return _public_link(link, CODE_TEXTS[code] if lost == "all" or not link.visible() else "")

    view = prune(root, _says_something, rewrite) if len(visible) > 1 else rewrite(root, "none")
    texts = [link.public_text for link in visible if link.public_text is not None]
    view.text, view.mode = texts[0] if texts else CODE_TEXTS[code], "replace"
    view.truncated = any(link.truncated for link in visible)
    return view


def _is_cockroachs(link: Link) -> bool:
    """Node names so what it reads from cockroachdb/errors. That was sent for trusted programs, hints too."""
    return link.origin is not None and link.name == "CockroachError"


def _public_link(link: Link, text: str) -> Link:
    """Names each thing that is sent, so that whatever a link gains later stays private."""
    return Link(
        text,
        "prepend" if link.public_text is None and not text else "replace",
        link.public_text,
        claims=[Claim(claim.identity, claim.also, claim.fields, claim.untyped) for claim in link.claims],
        code=link.code,
        http_status=link.http_status,
        fallback_code=link.fallback_code,
        details=_public_details(link),
        hints=link.hints,
        builtin=link.builtin if link.builtin == envelope_pb2.BUILTIN_AGGREGATE_ERROR else 0,
        retry_after_ms=link.retry_after_ms,
    )


def _public_details(link: Link) -> list[Detail]:
    return [
        detail
        for detail in link.details
        if not _CARRIES_FRAMES.fullmatch(detail.type_name)
        and not (link.origin and detail.type_name in _HOLDS_OTHERS)
    ]


def _says_something(link: Link) -> bool:
    return link.public_text is not None or any(
        (link.claims, link.own_code(), link.fallback_code, link.hints, _public_details(link))
    )


class _First(NamedTuple):
    """The first of each thing in the walk that starts at a link."""

    own_claim: Claim | None
    claim: Claim | None
    code: int
    fallback_code: int


def _withhold(root: Link, listed: list[str | type[BaseException]]) -> Link:
    """Replaces each received error that is not relayed with a bare code.

    An error goes by its first identity. Inside a relayed one, a link with an identity that is not
    listed is withheld in its turn.
    """
    targets = {identity for item in listed if not isinstance(item, str) for identity in identities_of(item)}
    firsts: dict[Link, _First] = {}
    tops = {root}
    for link in bottom_up(root):
        own = own_claims(link)
        first = _First(
            next(iter(own), None), next(iter(link.claims), None), link.own_code(), link.fallback_code
        )
        for child in link.visible():
            first = _First._make(mine or its for mine, its in zip(first, firsts[child], strict=True))
        firsts[link] = first
        if not link.origin:
            tops.update(link.visible())

    def is_listed(claim: Claim) -> bool:
        return claim.identity[0] in listed or matches(claim, targets)

    def rewrite(link: Link) -> Link:
        if not link.origin:
            return link
        own, first = own_claims(link), firsts[link]
        if listed and all(map(is_listed, own)):
            claim = first.own_claim or first.claim
            if link not in tops or (is_listed(claim) if claim else _BUILT_IN_DOMAIN in listed):
                return link
        # An error that is listed by name does not stay behind for a second identity that is not.
        if own and own[0] is link.claims[0] and matches(own[0], targets):
            kept = [
                claim for claim in link.claims if claim.identity[0] == _BUILT_IN_DOMAIN or is_listed(claim)
            ]
            return replace(link, claims=kept)
        code = first.code or first.fallback_code or UNKNOWN
        return Link(code=code if code in OUTAGES else INTERNAL)

    return rebuild(root, rewrite)


def own_claims(link: Link) -> list[Claim]:
    return [claim for claim in link.claims if claim.identity[0] != _BUILT_IN_DOMAIN]
