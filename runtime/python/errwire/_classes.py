"""Which imported classes an identity belongs to."""

from __future__ import annotations

from typing import Any

from ._declared import _declared_classes
from ._link import Claim, Identity

# Only an identity's own class is remembered: a better stand-in may be imported later.
_owners: dict[Identity, type[Any]] = {}


def class_for(claim: Claim) -> type[Any] | None:
    """Returns the claim's own class, or else that of its nearest ancestor that has been imported."""
    if claim.identity in _owners:
        return _owners[claim.identity]
    stand_ins = {}
    for cls in _declared_classes():
        for identity in vars(cls).get("_ERRWIRE_IDENTITIES", ()):
            _owners.setdefault(identity, cls)
        stand_ins.update(dict.fromkeys(vars(cls).get("_ERRWIRE_CHILDREN", ()), cls))
    for identity in claim.identity, *claim.also:
        if identity in _owners:
            return _owners[identity]
    return stand_ins.get(claim.identity)


def is_declared(cls: object) -> bool:
    return isinstance(cls, type) and bool(getattr(cls, "_ERRWIRE_IDENTITIES", ()))


def identities_of(cls: type[Any]) -> set[Identity]:
    """Returns all that a declared class matches: itself, its aliases and its descendants."""
    identities = set(cls._ERRWIRE_IDENTITIES)
    family = [cls]
    for member in family:
        family += member.__subclasses__()
        identities.update(vars(member).get("_ERRWIRE_IDENTITIES", ()))
        identities.update(vars(member).get("_ERRWIRE_CHILDREN", ()))
    return identities


def matches(claim: Claim, identities: set[Identity]) -> bool:
    return claim.identity in identities or not identities.isdisjoint(claim.also)
