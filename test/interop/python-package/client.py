"""Prints what the package finds in the error of each call.

client.py address error...
"""

import json
import sys

import errwire
import grpc
import users_errwire as users
from probe.v1.probe_pb2 import Request
from probe.v1.probe_pb2_grpc import ProbeServiceStub

CLASSES = users.UserGone, users.Storage, users.QuotaExceeded

channel = grpc.insecure_channel(sys.argv[1], [("grpc.enable_http_proxy", 0)])
stub = ProbeServiceStub(grpc.intercept_channel(channel, errwire.ClientInterceptor()))
answers = {}
for name in sys.argv[2:]:
    try:
        stub.Unary(Request(error=name), timeout=20)
    except grpc.RpcError as error:
        found = {cls.__name__: errwire.find(error, cls) for cls in CLASSES}
        answers[name] = {
            "code": error.code().name,
            "caughtAs": [cls.__name__ for cls in CLASSES if isinstance(error, cls)],
            "message": str(error),
            "found": {name: str(error) for name, error in found.items() if error},
            "limit": getattr(error, "limit", None),
            "trace": errwire.format(error),
        }
print(json.dumps(answers))
