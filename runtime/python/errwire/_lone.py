"""A short way for the commonest failure: a declared error, by itself, to a public caller.

It writes what the gate would, in half the time. A test holds the two to the same bytes.
"""

from __future__ import annotations

from typing import Any

from google.rpc import error_details_pb2, status_pb2

from ._chain import ANNOTATIONS, aliases_and_ancestors, declared_details
from ._codes import FAULTS
from ._values import to_text, to_value, well_formed
from ._wire import ENVELOPE, ERROR_INFO, TYPE_PREFIX, hash_identity, request_info
from ._writer import Writer


def is_lone(error: Any) -> bool:
    """Says whether it was made here, with nothing below it or added, and has only its status to send."""
    attributes = vars(error)
    return (
        error.__cause__ is None
        and attributes.get("_received_message") == ""
        and "_is_received" not in attributes
        and ANNOTATIONS not in attributes
        and bool(error._ERRWIRE_IDENTITIES)
        and error.CODE.value[0] not in FAULTS
        and getattr(error, "_RETRY_AFTER_MS", None) is None
        and not hasattr(error, "subgroup")
    )


def lone_status(error: Any, request_id: str | None, envelope: bool) -> status_pb2.Status | None:
    """Returns None for an error whose message or fields cannot be read."""
    try:
        text = well_formed(str(error))
        fields = {
            name: [to_value(item, kind) for item in value] if is_list else to_value(value, kind)
            for attribute, name, kind, is_list in error._FIELDS
            if (value := getattr(error, attribute)) is not None
        }
    except Exception:
        return None
    code, http_status = error.CODE.value[0], getattr(error, "_HTTP_STATUS", 0)
    also = aliases_and_ancestors(error.__class__)
    status = status_pb2.Status(code=code, message=text.strip(" "))
    info = error_details_pb2.ErrorInfo(domain=error.DOMAIN, reason=error.REASON)
    metadata, says_all = {}, not (also or http_status)
    for name, value in fields.items():
        info.metadata[name] = metadata[name] = to_text(value)
        says_all = says_all and isinstance(value, str)
    status.details.add(type_url=TYPE_PREFIX + ERROR_INFO, value=info.SerializeToString())
    for detail in declared_details(error) + ([request_info(request_id)] if request_id else []):
        status.details.add(type_url=detail.type_url, value=detail.value)
    if says_all or not envelope:
        return status

    writer = Writer("")
    index = writer.string(text)
    node = writer.envelope.nodes.add(text=index, public_text=index, code=code, http_status=http_status)
    identity = node.identities.add(in_error_info=True)
    for domain, reason in also:
        identity.also.extend((writer.string(domain), writer.string(reason)))
    writer.fields(identity.fields, fields)
    packed = writer.finish(hash_identity(error.DOMAIN, error.REASON, metadata))
    status.details.add(type_url=TYPE_PREFIX + ENVELOPE, value=packed)
    return status
