"""A Python peer that holds no errwire code.

peer.py serve           prints its address, and serves until its standard input closes
peer.py call address    reads requests as JSON lines, and prints what each call's error holds
"""

import json
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import grpc
from google.protobuf.message import Message
from google.rpc import code_pb2, status_pb2
from google.rpc import error_details_pb2 as details
from grpc_status import rpc_status
from probe.v1 import probe_pb2, probe_pb2_grpc

DOMAIN = "users.example.com"


def status(code: int, message: str, *items: Message) -> grpc.Status:
    proto = status_pb2.Status(code=code, message=message)
    for item in items:
        proto.details.add().Pack(item)
    return rpc_status.to_status(proto)


def fail(name: str, context: grpc.ServicerContext) -> None:
    if name == "sentinel":
        info = details.ErrorInfo(domain=DOMAIN, reason="USER_GONE")
        context.abort_with_status(status(code_pb2.NOT_FOUND, "kein Nutzer: 日本語/100%", info))
    if name == "typed":
        fields = {
            "text": "héllo",
            "count": str(1.5),
            "flag": str(True),
            "big": str(2**70),
            "when": datetime(2030, 1, 2, 3, 4, 5, 678000, UTC).isoformat(),
            "raw": "AP8H",
            "tags": json.dumps(["a", "b"]),
            "extra": json.dumps({"list": [1, None, "x"]}),
        }
        context.abort_with_status(
            status(
                code_pb2.INVALID_ARGUMENT,
                "typed",
                details.ErrorInfo(domain=DOMAIN, reason="TYPED", metadata=fields),
                details.RetryInfo(retry_delay=timedelta(seconds=2)),
                details.DebugInfo(detail="found"),
                details.QuotaFailure(violations=[{"subject": "found"}]),
                details.PreconditionFailure(violations=[{"subject": "found"}]),
                details.BadRequest(field_violations=[{"field": "found"}]),
                details.RequestInfo(request_id="found"),
                details.ResourceInfo(owner="found"),
                details.Help(links=[{"url": "found"}]),
                details.LocalizedMessage(locale="en-US", message="found"),
                probe_pb2.Custom(note="found"),
            )
        )
    context.abort(grpc.StatusCode.ALREADY_EXISTS, "bare")


class Probe(probe_pb2_grpc.ProbeServiceServicer):
    def Unary(self, request: probe_pb2.Request, context: grpc.ServicerContext) -> None:
        fail(request.error, context)

    def ServerStream(self, request: probe_pb2.Request, context: grpc.ServicerContext) -> Iterator[Message]:
        yield probe_pb2.Reply(text="first")
        fail(request.error, context)


def serve() -> None:
    server = grpc.server(ThreadPoolExecutor(2))
    probe_pb2_grpc.add_ProbeServiceServicer_to_server(Probe(), server)
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    print(f"127.0.0.1:{port}", flush=True)
    sys.stdin.read()
    server.stop(0)


def describe(error: grpc.Call) -> dict[str, object]:
    found = {"code": error.code().value[0], "message": error.details()}
    # This raises unless the header's code and message equal those inside the Status.
    proto = rpc_status.from_call(error)
    for packed in proto.details if proto else []:
        if packed.Unpack(info := details.ErrorInfo()):
            found.update(domain=info.domain, reason=info.reason, metadata=dict(info.metadata))
        elif packed.Unpack(bad := details.BadRequest()):
            found["firstViolation"] = bad.field_violations[0].field
        elif packed.Unpack(retry := details.RetryInfo()):
            found["retryMs"] = retry.retry_delay.ToMilliseconds()
        elif packed.Unpack(localized := details.LocalizedMessage()):
            found["localized"] = f"{localized.locale} {localized.message}"
    return found


def call_all(address: str) -> None:
    stub = probe_pb2_grpc.ProbeServiceStub(grpc.insecure_channel(address, [("grpc.enable_http_proxy", 0)]))
    for line in map(json.loads, sys.stdin):
        request = probe_pb2.Request(**line["request"])
        replies = 0
        try:
            if line["kind"] == "unary":
                stub.Unary(request, timeout=30)
            else:
                for _ in stub.ServerStream(request, timeout=30):
                    replies += 1
        except grpc.RpcError as error:
            print(json.dumps({"replies": replies, **describe(error)}))


if __name__ == "__main__":
    if sys.argv[1] == "serve":
        serve()
    else:
        call_all(sys.argv[2])
