"""A server's short way for a lone declared error gives what the gate gives."""

import math
import random
from datetime import datetime, timezone

import grpc
from conftest import failure_of
from google.rpc import error_details_pb2
from support import Gone, SoldOut, block_size, caused, raises, status_in

import errwire
from errwire._chain import chain_of
from errwire._gate import Gate
from errwire._lone import is_lone, lone_status

VALUES = {
    "string": ["", " tea ", "é🙂", "\ud800", "GONE"],
    "enum": ["TIER_GOLD"],
    "bool": [True, False],
    "int32": [0, -7],
    "int64": [2**63],
    "float": [0.1, math.nan, 3],
    "bytes": [b"", b"\xff"],
    "timestamp": [datetime(2030, 1, 2, 3, 4, 5, 678_000, timezone.utc)],
}


def declared_error(rng):
    """An instance of a class such as the plugin writes."""
    fields = [(f"f_{i}", f"f{i}", rng.choice([*VALUES]), rng.random() < 0.2) for i in range(rng.randrange(4))]
    members = {
        "DOMAIN": "test.example.com",
        "REASON": "RANDOM",
        "CODE": rng.choice([grpc.StatusCode.NOT_FOUND, grpc.StatusCode.UNAVAILABLE]),
        "_FIELDS": tuple(fields),
        "_HTTP_STATUS": rng.choice([0, 0, 410]),
        "_USER_MESSAGE": rng.choice(["", "Sorry."]),
    }
    error = type("Random", (rng.choice([errwire.Error, errwire.Error, SoldOut]),), members)(
        rng.choice(VALUES["string"])
    )
    for attribute, _, kind, is_list in fields:
        values = rng.choices(VALUES[kind], k=rng.randrange(3))
        setattr(error, attribute, values if is_list else next(iter(values), None))
    return error


def contents(status):
    """A map's entries are written in any order."""
    info = error_details_pb2.ErrorInfo.FromString(status.details[0].value)
    return status.code, status.message, status.details[0].type_url, info, status.details[1:]


def test_both_ways_write_the_same():
    rng = random.Random(1)
    for case in range(500):
        error, request_id, envelope = declared_error(rng), rng.choice([None, "r1"]), rng.random() < 0.8
        assert is_lone(error)
        expected = Gate(envelope=envelope).answer(chain_of(error), False, request_id).status
        assert contents(lone_status(error, request_id, envelope)) == contents(expected), case


def test_no_other_error_is_lone():
    class Broke(Gone):
        REASON, CODE = "BROKE", grpc.StatusCode.INTERNAL

    received = errwire.from_status(Gone().to_status())
    annotated = errwire.annotate(Gone(), error_details_pb2.Help())
    others = [ValueError(), errwire.Error(), Broke(), caused(Gone(), SoldOut()), received, annotated]
    assert [error for error in others if is_lone(error)] == []


def test_one_that_is_too_large_is_shed(serve):
    error = failure_of(serve(raises(lambda: SoldOut("x" * 9000))))
    assert block_size(status_in(error)) <= 4096
    assert isinstance(errwire.from_rpc_error(error), SoldOut)
