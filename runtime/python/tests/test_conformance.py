"""Runs test/conformance/cases.json, as its README says."""

import base64
import json
from pathlib import Path

import pytest
from google.rpc import error_details_pb2
from support import block_size, delivered, failed_call, types_in

import errwire
from errwire._chain import chain_of
from errwire._gate import Gate
from errwire._link import Link, walk
from errwire._values import to_text

SUITE = json.loads((Path(__file__).parents[3] / "test/conformance/cases.json").read_text("utf-8"))
KNOWN = {
    name: type("Known", (errwire.Error,), dict(zip(("DOMAIN", "REASON"), name.split("/"), strict=True)))
    for name in SUITE["known"]
}
STATUS_FOR_CODE = [200, 499, 500, 400, 504, 404, 409, 403, 429, 400, 409, 400, 501, 500, 503, 500, 401]


def answers_of(error, expected):
    root = chain_of(error)
    visible = walk(root)
    remote = errwire.from_rpc_error(error)
    code = remote.code().value[0]
    localized = errwire.find_detail(remote, error_details_pb2.LocalizedMessage)
    retry = errwire.find_detail(remote, error_details_pb2.RetryInfo)
    questions = {
        "code": lambda: code,
        "message": lambda: str(remote),
        "httpStatus": lambda: (
            next((link.http_status for link in visible if link.own_code()), 0) or STATUS_FOR_CODE[code]
        ),
        "truncated": lambda: any(link.truncated for link in visible),
        "is": lambda: [name for name, cls in KNOWN.items() if errwire.find(remote, cls)],
        "identities": lambda: [
            {"name": "/".join(claim.identity), "fields": {k: to_text(v) for k, v in claim.fields.items()}}
            for link in visible
            for claim in link.claims
        ],
        "details": lambda: [detail.type_name for link in visible for detail in link.details],
        "userMessage": lambda: localized and localized.message,
        "retryAfterMs": lambda: retry and retry.retry_delay.ToNanoseconds() / 1e6,
        "frames": lambda: [f"{f.file}:{f.line}" for link in walk(root, Link.below) for f in link.frames],
        "printed": lambda: [text for text in expected["printed"] if text in errwire.format(remote)],
    }
    return {name: questions[name]() for name in expected}


def received(case):
    trailer = b"".join(base64.b64decode(run["base64"]) * run["times"] for run in case["status"])
    return failed_call(case["code"], case["message"], trailer)


def send(error, server):
    listed = [*(KNOWN[name] for name in server.get("relayErrors", ())), *server.get("relayDomains", ())]
    gate = Gate(server.get("relayAll", listed), server.get("service", ""), True, server.get("maxBytes", 4096))
    status = gate.answer(
        chain_of(error), server.get("audience") == "internal", server.get("requestId")
    ).status
    assert block_size(status) <= gate.max_bytes
    return status


@pytest.mark.parametrize("case", SUITE["cases"], ids=lambda case: case["name"])
def test_is_read_and_sent_on(case):
    first = errwire.from_rpc_error(received(case))
    assert answers_of(first, case["answers"]) == case["answers"]
    if case.get("refused") == "envelope":
        assert answers_of(first, ["truncated"]) == {"truncated": True}

    for expected in case["sends"]:
        error = first
        for server in expected["servers"]:
            status = send(error, server)
            error = delivered(status)
        assert answers_of(error, expected["answers"]) == expected["answers"], expected["servers"]
        assert types_in(status) == expected.get("topLevel", types_in(status))
        holds, lacks = expected.get("holds", []), expected.get("lacks", [])
        assert [text for text in holds + lacks if text.encode() in status.SerializeToString()] == holds
