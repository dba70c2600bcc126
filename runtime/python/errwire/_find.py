"""Questions about an error and all that is visible below it, in this process or another."""

from __future__ import annotations

from typing import TypeVar, cast

import grpc
from google.protobuf.message import Message
from google.rpc import error_details_pb2

from ._chain import chain_of
from ._classes import class_for, identities_of, is_declared, matches
from ._errors import RemoteError, revive
from ._link import walk
from ._wire import error_info_for, pack, unpack

E = TypeVar("E", bound=BaseException)
M = TypeVar("M", bound=Message)


def find(error: BaseException, cls: type[E]) -> E | None:
    """Returns the first error of that class among the error, its causes and the members of its groups."""
    identities = identities_of(cls) if is_declared(cls) else set()
    call = None
    for link in walk(chain_of(error)):
        if link.error is not None:
            call = link.error._call if isinstance(link.error, RemoteError) else link.error
        # A RemoteError has its first identity's class, but the message of the whole chain.
        if isinstance(link.error, cls) and not (identities and isinstance(link.error, RemoteError)):
            return link.error
        for claim in link.claims:
            if matches(claim, identities):
                own = class_for(claim)
                rpc_error = call if isinstance(call, grpc.RpcError) else None
                return cast("E", revive(link, own if own and issubclass(own, cls) else cls, claim, rpc_error))
    return None


def find_detail(error: BaseException, cls: type[M]) -> M | None:
    """Returns the first detail of that type, such as error_details_pb2.RetryInfo."""
    for link in walk(chain_of(error)):
        details = link.details
        if cls.DESCRIPTOR is error_details_pb2.ErrorInfo.DESCRIPTOR:
            details = [pack(error_info_for(claim)) for claim in link.claims]
        for detail in details:
            if (message := unpack(cls, detail)) is not None:
                return message
    return None
