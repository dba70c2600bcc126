"""gRPC errors that mean the same thing in another process.

Give a server a ServerInterceptor, and raise the errors that protoc-gen-errwire generates. Give a
client a ClientInterceptor, or call from_rpc_error, and catch the same classes.
"""

from ._chain import annotate
from ._client import ClientInterceptor, async_client_interceptors
from ._errors import Error, RemoteError, from_rpc_error, from_status
from ._find import find, find_detail
from ._format import format
from ._gate import to_status
from ._responder import FailedCall
from ._server import AsyncServerInterceptor, ServerInterceptor

__all__ = [
    "AsyncServerInterceptor",
    "ClientInterceptor",
    "Error",
    "FailedCall",
    "RemoteError",
    "ServerInterceptor",
    "annotate",
    "async_client_interceptors",
    "find",
    "find_detail",
    "format",
    "from_rpc_error",
    "from_status",
    "to_status",
]
