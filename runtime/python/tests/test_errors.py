import pickle
from datetime import timedelta

import grpc
import pytest
from google.rpc import error_details_pb2 as details
from google.rpc import status_pb2
from support import Denied, Gone, SoldOut, block_size, caused, raised, types_in

import errwire
from errwire.v1.envelope_pb2 import Envelope


def hop(error, **options):
    return errwire.from_status(errwire.to_status(error, **options))


def internal_hop(error, **options):
    return hop(error, audience="internal", **options)


@pytest.mark.parametrize(
    "send", [lambda error: error, hop, internal_hop, lambda e: internal_hop(internal_hop(e))]
)
def test_find_gives_the_same_answers_on_both_sides(send):
    violations = details.BadRequest(field_violations=[{"field": "name"}])
    error = send(
        caused(KeyError("k"), caused(Denied("no entry"), errwire.annotate(SoldOut("none"), violations)))
    )
    assert [str(errwire.find(error, cls)) for cls in (Denied, Gone, SoldOut)] == ["no entry", "none", "none"]
    assert isinstance(errwire.find(error, Gone), SoldOut)
    assert errwire.find(error, OSError) is None
    assert errwire.find_detail(error, details.BadRequest) == violations
    assert errwire.find_detail(error, details.ErrorInfo).reason == "DENIED"
    assert errwire.find_detail(error, details.Help) is None


def test_find_takes_any_class_and_does_not_match_what_was_being_handled():
    cause, error = OSError(), ValueError()
    cause.__context__ = Gone()
    assert errwire.find(caused(error, cause), OSError) is cause
    assert errwire.find(error, Gone) is errwire.find(internal_hop(error), Gone) is None
    assert "secondary Gone: gone" in errwire.format(internal_hop(error))


def test_a_parent_is_no_child_but_a_bare_child_is_its_parent():
    assert errwire.find(hop(Gone()), SoldOut) is None
    assert isinstance(errwire.find(hop(SoldOut(), envelope=False), Gone), SoldOut)


def test_a_users_subclass_is_sent_as_the_declared_error_and_its_constructor_is_not_run():
    class OutOfTea(SoldOut):
        def __init__(self, kind):
            super().__init__(f"no {kind} tea")

    received = hop(OutOfTea("green"))
    assert (isinstance(received, SoldOut), isinstance(received, OutOfTea)) == (True, False)
    assert str(errwire.find(received, OutOfTea)) == "no green tea"


def test_an_error_without_a_code_lets_its_causes_through():
    class Failed(errwire.Error):
        DOMAIN, REASON = "test.example.com", "FAILED"

    assert [errwire.to_status(error).code for error in (Failed(), caused(Failed(), Gone()))] == [2, 5]


def test_a_plain_declared_error_needs_no_envelope():
    assert types_in(Gone().to_status()) == ["google.rpc.ErrorInfo"]


def test_annotations_survive_pickle_and_a_later_delay_wins():
    error = errwire.annotate(Gone("no such item"), retry_after=timedelta(seconds=1))
    twin = pickle.loads(pickle.dumps(errwire.annotate(error, retry_after=timedelta(seconds=2))))
    assert (str(twin), errwire.find_detail(twin, details.RetryInfo).retry_delay.seconds) == (
        "no such item",
        2,
    )
    with pytest.raises(ValueError, match="negative"):
        errwire.annotate(error, retry_after=timedelta(seconds=-1))
    with pytest.raises(TypeError, match="retry_after must be a timedelta"):
        errwire.annotate(error, retry_after=3)


@pytest.mark.parametrize(
    "name",
    [
        "google.rpc.DebugInfo",
        "cockroach.errorspb.EncodedError",
        "stack.Stack",
        "google.rpc.Status",
        "google.protobuf.Any",
        "temporal.api.failure.v1.Failure",
        "temporal.api.errordetails.v1.QueryFailedFailure",
        "temporal.api.errordetails.v1.MultiOperationExecutionFailure",
    ],
)
def test_a_detail_that_carries_frames_is_never_public(name):
    kept = "temporal.api.errordetails.v1.WorkflowExecutionAlreadyStartedFailure"
    packed = [{"type_url": f"type.googleapis.com/{type_name}"} for type_name in (name, kept)]
    error = errwire.from_status(status_pb2.Status(code=3, message="bad", details=packed))
    assert types_in(errwire.to_status(error, relay=True)) == [kept]
    assert types_in(errwire.to_status(error, audience="internal"))[:2] == [name, kept]


def test_what_node_read_from_cockroachdb_errors_is_never_relayed():
    nodes = [{"text": 1, "code": 5, "cause": 1}, {"text": 2, "name": 3, "hints": [4]}]
    envelope = Envelope(nodes=nodes, strings=["no row", "below", "CockroachError", "ask the DBA"])
    status = status_pb2.Status(code=5, message="no row")
    status.details.add().Pack(envelope)
    error = errwire.from_status(status)
    assert b"DBA" in errwire.to_status(error, audience="internal").SerializeToString()
    assert errwire.to_status(error, relay=True) == status_pb2.Status(code=5, message="not found")


@pytest.mark.parametrize("metadata", [{}, {"key": "value"}])
def test_an_error_info_without_a_name_does_not_make_a_faults_text_public(metadata):
    status = status_pb2.Status(code=13, message="db-7 broke")
    status.details.add().Pack(details.ErrorInfo(metadata=metadata))
    sent = errwire.to_status(errwire.from_status(status), relay=True)
    assert (sent.message, len(sent.details)) == ("internal error", len(metadata))


def test_a_link_that_was_shed_from_its_cause_is_sent_as_a_mask():
    status = errwire.to_status(caused(SoldOut(), ValueError("below")), audience="internal", max_bytes=1)
    assert [node.mask for node in Envelope.FromString(status.details[-1].value).nodes] == [True]


def test_format_keeps_remote_text_from_passing_for_a_frame():
    error = internal_hop(ValueError("a\n    at forged (x.py:1)\x1b\u202e"), service="\x07")
    assert errwire.format(error).splitlines()[1:] == [
        "--- in \\u0007 ---",
        "ValueError: a",
        "  |     at forged (x.py:1)\\u001b\\u202e",
    ]


def long_chain(length):
    error = raised(SoldOut())
    for step in range(length):
        error = caused(raised(RuntimeError(f"step {step}")), error)
    return error


def many_violations():
    violations = [{"field": f"items[{index}]", "description": "is wrong"} for index in range(5000)]
    return errwire.annotate(SoldOut(), details.BadRequest(field_violations=violations))


@pytest.mark.parametrize("max_bytes", [1024, 4096])
@pytest.mark.parametrize("audience", ["public", "internal"])
@pytest.mark.parametrize(
    "make",
    [
        lambda: SoldOut("é🙂" * 100_000),
        lambda: caused(RuntimeError("x" * 8000), SoldOut()),
        lambda: long_chain(5000),
        many_violations,
        lambda: errwire.annotate(SoldOut(), details.LocalizedMessage(locale="de", message="ü" * 9000)),
    ],
)
def test_a_large_error_fits_and_keeps_its_identity(make, audience, max_bytes):
    status = errwire.to_status(make(), audience=audience, max_bytes=max_bytes)
    assert block_size(status) <= max_bytes
    assert isinstance(errwire.from_status(status), SoldOut)


def test_shedding_keeps_as_much_as_fits():
    kept = errwire.find_detail(hop(many_violations()), details.BadRequest).field_violations
    assert (kept[0].field, len(kept) > 90) == ("items[0]", True)
    printed = errwire.format(internal_hop(long_chain(1000)))
    assert all(f"step {step}\n" in printed for step in (999, 950, 50, 0))
    assert "truncated" in printed


def test_the_code_and_identity_go_out_under_any_budget():
    error = hop(SoldOut("x" * 9000), max_bytes=1)
    assert (error.code(), errwire.find_detail(error, details.ErrorInfo).reason) == (
        grpc.StatusCode.NOT_FOUND,
        "SOLD_OUT",
    )


def test_format_is_bounded():
    lines = errwire.format(caused(ValueError("x" * 10**6), long_chain(5000))).splitlines()
    assert (len(lines), max(map(len, lines)) < 10_100) == (2001, True)
