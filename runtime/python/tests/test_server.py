import asyncio
import logging
import sys
import threading
import time
from datetime import timedelta

import grpc
import pytest
from conftest import CHANNEL_OPTIONS, FLAVOURS, KINDS, call, failure_of
from google.rpc import error_details_pb2 as details
from support import (
    DETAILS_KEY,
    Denied,
    Gone,
    SoldOut,
    caused,
    delivered,
    failed_call,
    raises,
    status_in,
    types_in,
)

import errwire

Code = grpc.StatusCode
PUSHBACK = "grpc-retry-pushback-ms"
each_flavour = pytest.mark.parametrize("flavour", FLAVOURS)


def outcome(error):
    return error.code(), error.details()


def upstream(error=None):
    error = error or caused(RuntimeError("in shard 7"), SoldOut())
    return delivered(errwire.to_status(error, audience="internal", service="stock"))


@each_flavour
def test_a_call_that_succeeds_is_untouched(serve, flavour):
    channel = serve(lambda context: None, flavour)
    assert [call(channel, kind) for kind in KINDS] == [[b"done"], [b"first"]] * 2
    with pytest.raises(grpc.RpcError) as caught:
        channel.unary_unary("/test.Test/Other")(b"")
    assert caught.value.code() == Code.UNIMPLEMENTED


@each_flavour
@pytest.mark.parametrize("kind", KINDS)
def test_a_public_caller_gets_only_the_declared_error(serve, flavour, kind, caplog):
    error = failure_of(serve(raises(lambda: caused(KeyError("shard 7"), SoldOut())), flavour), kind)
    assert outcome(error) == (Code.NOT_FOUND, "sold out")
    assert isinstance(errwire.from_rpc_error(error), SoldOut)
    assert b"shard" not in status_in(error).SerializeToString()
    assert caplog.messages == []


@each_flavour
@pytest.mark.parametrize("kind", KINDS)
def test_an_undeclared_error_is_withheld_and_logged_once(serve, flavour, kind, caplog):
    error = failure_of(serve(raises(lambda: ValueError("password 1234")), flavour), kind)
    assert (*outcome(error), tuple(error.trailing_metadata())) == (Code.UNKNOWN, "unknown error", ())
    [record] = caplog.records
    assert record.name == "errwire"
    assert record.message.startswith(
        f"errwire: /test.Test/{kind} failed: [UNKNOWN] password 1234\nValueError"
    )
    assert "support.py:" in record.message


@each_flavour
def test_an_internal_caller_gets_the_chain_with_its_frames(serve, flavour):
    behaviour = raises(lambda: caused(RuntimeError("buying: sold out"), SoldOut()))
    error = failure_of(serve(behaviour, flavour, audience="internal", service="shop"))
    assert outcome(error) == (Code.NOT_FOUND, "buying: sold out")
    remote_part = errwire.format(error).partition("--- in shop ---\n")[2]
    assert remote_part.startswith("caused by RuntimeError: buying\n    at ")
    assert "support.py:" in remote_part
    assert "caused by SoldOut: sold out" in remote_part
    assert "(/" not in remote_part
    assert "_guard.py" not in remote_part


@each_flavour
@pytest.mark.parametrize(
    "pass_on", [lambda error: error, errwire.from_rpc_error, lambda e: errwire.find(e, Gone)]
)
def test_a_received_error_is_withheld_unless_it_is_relayed(serve, flavour, pass_on, caplog):
    behaviour = raises(lambda: pass_on(upstream()))
    error = failure_of(serve(behaviour, flavour))
    assert (*outcome(error), types_in(status_in(error))) == (Code.INTERNAL, "internal error", [])
    assert "(sent as INTERNAL: see the relay option)" in caplog.text
    assert "--- in stock ---" in caplog.text
    for relay in True, [Gone], ["test.example.com"]:
        assert outcome(failure_of(serve(behaviour, flavour, relay=relay))) == (Code.NOT_FOUND, "sold out")
    assert failure_of(serve(behaviour, flavour, relay=[Denied])).code() == Code.INTERNAL


def test_an_outage_keeps_its_code_and_loses_its_text(serve, caplog):
    for make, code in [
        (lambda: failed_call(14, "no route to db-7", b""), Code.UNAVAILABLE),
        (lambda: TimeoutError("db-7 is slow"), Code.DEADLINE_EXCEEDED),
    ]:
        caplog.clear()
        assert outcome(failure_of(serve(raises(make)))) == (code, code.value[1])
        assert f"(sent as {code.name} without its text" in caplog.text
        assert "db-7" in caplog.text


@each_flavour
@pytest.mark.parametrize("kind", KINDS)
def test_a_handlers_own_abort_goes_out_as_it_is(serve, flavour, kind, caplog):
    if flavour == "aio threads" and kind.endswith("stream"):
        pytest.skip("grpc.aio's own abort can hang in a generator that runs in a thread")

    def behaviour(context):
        context.set_trailing_metadata((("mine", "kept"),))
        return context.abort(Code.ABORTED, "my words")

    error = failure_of(serve(behaviour, flavour, request_id=True), kind)
    assert (*outcome(error), tuple(error.trailing_metadata())) == (
        Code.ABORTED,
        "my words",
        (("mine", "kept"),),
    )
    assert [record for record in caplog.records if record.name == "errwire"] == []


@each_flavour
@pytest.mark.parametrize("text", ["Method not implemented!", None])
def test_a_status_that_was_set_before_the_raise_stands(serve, flavour, text, caplog):
    def behaviour(context):
        context.set_code(Code.UNIMPLEMENTED)
        if text:
            context.set_details(text)
        raise NotImplementedError("private")

    assert outcome(failure_of(serve(behaviour, flavour))) == (Code.UNIMPLEMENTED, text or "unimplemented")
    assert "private" in caplog.text


@each_flavour
@pytest.mark.parametrize("is_cause", [True, False])
def test_own_trailers_stay_and_an_upstreams_do_not(serve, flavour, is_cause):
    def behaviour(context):
        try:
            raise failed_call(5, "no row", errwire.to_status(Gone()).SerializeToString(), ("db-host", "db-7"))
        except grpc.RpcError as theirs:
            context.set_trailing_metadata((("mine", "kept"), *theirs.trailing_metadata()))
            raise Denied() from (theirs if is_cause else None)

    error = failure_of(serve(behaviour, flavour))
    assert [key for key, _ in error.trailing_metadata()] == ["mine", DETAILS_KEY]
    assert b"GONE" not in status_in(error).SerializeToString()


@each_flavour
def test_a_delay_is_a_detail_and_a_trailer_unless_the_handler_forbids_a_retry(serve, flavour):
    def behaviour(context):
        raise errwire.annotate(Gone(), retry_after=timedelta(microseconds=1500))

    channel = serve(behaviour, flavour)
    error = failure_of(channel)
    assert errwire.find_detail(error, details.RetryInfo).retry_delay.nanos == 1_500_000
    assert dict(error.trailing_metadata())[PUSHBACK] == "2"

    def sets_its_own(context):
        context.set_trailing_metadata(((PUSHBACK, dict(context.invocation_metadata())["own"]),))
        raise errwire.annotate(Gone(), retry_after=timedelta(seconds=1))

    channel = serve(sets_its_own, flavour)
    for own, sent in ("-1", "-1"), ("5", "1000"):
        trailers = failure_of(channel, metadata=[("own", own)]).trailing_metadata()
        assert [value for key, value in trailers if key == PUSHBACK] == [sent]


@pytest.mark.parametrize("flavour", ["sync", "aio"])
def test_a_client_with_a_retry_policy_tries_again(serve, flavour):
    attempts = []

    def behaviour(context):
        attempts.append(None)
        if len(attempts) < 3:
            raise errwire.annotate(Gone(), retry_after=timedelta(milliseconds=1))

    policy = """{"methodConfig": [{"name": [{}], "retryPolicy": {"maxAttempts": 3, "initialBackoff": "600s",
        "maxBackoff": "600s", "backoffMultiplier": 1, "retryableStatusCodes": ["NOT_FOUND"]}}]}"""
    options = [*CHANNEL_OPTIONS, ("grpc.service_config", policy)]
    with grpc.insecure_channel(serve(behaviour, flavour).address, options) as channel:
        assert call(channel) == [b"done"]
    assert len(attempts) == 3


def test_the_request_id_follows_the_errors_own_details(serve, caplog):
    def make():
        return errwire.annotate(SoldOut(), details.RequestInfo(request_id="theirs"), details.Help())

    def request_id(context):
        return dict(context.invocation_metadata()).get("x-id")

    channel = serve(raises(make), request_id=request_id)
    error = failure_of(channel, metadata=[("x-id", "a" * 500)])
    names = [name.rpartition(".")[2] for name in types_in(status_in(error))]
    assert names == ["ErrorInfo", "Help", "RequestInfo", "Envelope"]
    assert errwire.find_detail(error, details.RequestInfo).request_id == "a" * 128
    assert len(errwire.find_detail(failure_of(channel), details.RequestInfo).request_id) == 16

    error = failure_of(serve(raises(ValueError), request_id=True))
    assert f"(request id {errwire.find_detail(error, details.RequestInfo).request_id})" in caplog.text


@each_flavour
def test_on_error_gets_each_error_once_in_place_of_the_log(serve, flavour, caplog):
    seen, error = [], ValueError("private")
    channel = serve(
        raises(lambda: error), flavour, on_error=lambda *a: seen.append(a), request_id=lambda _: "r1"
    )
    failure_of(channel)
    [(given, failed)] = seen
    assert given is error
    assert (failed.method, failed.code, failed.ended) == ("/test.Test/unary_unary", Code.UNKNOWN, False)
    assert (failed.request_id, caplog.messages) == ("r1", [])


def test_hooks_that_raise_change_nothing_for_the_caller(serve, caplog):
    def broken(*args):
        raise LookupError("in a hook")

    behaviour = raises(lambda: caused(KeyError("shard 7"), Gone()))
    error = failure_of(serve(behaviour, audience=broken, request_id=broken, on_error=broken))
    assert outcome(error) == (Code.NOT_FOUND, "gone")
    assert sorted(text.split()[1] for text in caplog.messages) == ["audience", "on_error", "request_id"]


def test_the_audience_may_depend_on_the_call(serve):
    channel = serve(
        raises(lambda: ValueError("why")), audience=lambda c: dict(c.invocation_metadata()).get("who")
    )
    texts = [failure_of(channel, metadata=[("who", who)]).details() for who in ("internal", "public", "x")]
    assert texts == ["why", "unknown error", "unknown error"]


def test_throws_logs_an_unlisted_error_once_and_still_sends_it(serve, caplog):
    errors = iter([SoldOut(), Denied(), Denied(), Gone(), Gone(), Denied(), upstream(Denied())])
    throws = {"/test.Test/unary_unary": [Gone], "/test.Test/unary_stream": [SoldOut]}
    channel = serve(raises(lambda: next(errors)), throws=throws)
    kinds = ["unary_unary"] * 4 + ["unary_stream", "stream_unary", "unary_stream"]
    texts = [failure_of(channel, kind).details() for kind in kinds]
    assert texts == ["sold out", "denied", "denied", "gone", "gone", "denied", "internal error"]
    assert [record.message for record in caplog.records if record.levelno == logging.WARNING] == [
        f"errwire: /test.Test/{sent}, which it does not list: add it to the method's throws"
        for sent in ("unary_unary sent other.example.com/DENIED", "unary_stream sent test.example.com/GONE")
    ]


@pytest.mark.parametrize("audience", ["public", "internal"])
def test_envelope_false_sends_only_standard_details(serve, audience):
    error = failure_of(serve(raises(SoldOut), audience=audience, envelope=False))
    assert types_in(status_in(error)) == ["google.rpc.ErrorInfo"]


@each_flavour
def test_what_an_inner_interceptor_raises_is_answered_too(serve, flavour):
    class Refuses(grpc.ServerInterceptor):
        def intercept_service(self, continuation, handler_call_details):
            raise ValueError("token 1234") from Denied()

    class AsyncRefuses(grpc.aio.ServerInterceptor):
        async def intercept_service(self, continuation, handler_call_details):
            raise ValueError("token 1234") from Denied()

    channel = serve(None, flavour, after=[Refuses() if flavour == "sync" else AsyncRefuses()])
    assert [outcome(failure_of(channel, kind)) for kind in KINDS] == [(Code.PERMISSION_DENIED, "denied")] * 4


class Hostile(Exception):
    def __str__(self):
        raise RuntimeError("private")


class Unreadable(Gone):
    CODE = None


@each_flavour
def test_no_exception_makes_the_error_path_fail(serve, flavour, caplog):
    circle = ValueError("a")
    caused(circle, caused(ValueError("b"), circle))
    errors = [Hostile(), Unreadable(), circle, BaseException("private"), ValueError("\ud800" * 50_000)]
    channel = serve(raises(errors.pop), flavour)
    assert [outcome(failure_of(channel)) for _ in range(5)] == [(Code.UNKNOWN, "unknown error")] * 5
    assert len(caplog.records) == 5


@pytest.mark.skipif(sys.version_info < (3, 11), reason="needs TaskGroup")
def test_a_declared_error_is_found_in_a_task_group(serve):
    async def fail(error):
        raise error

    async def behaviour(context):
        async with asyncio.TaskGroup() as group:
            group.create_task(fail(OSError("disk 7")))
            group.create_task(fail(SoldOut()))

    assert outcome(failure_of(serve(behaviour, "aio"))) == (Code.NOT_FOUND, "sold out")
    error = failure_of(serve(behaviour, "aio", audience="internal"))
    assert error.details() == "unhandled errors in a TaskGroup: disk 7; sold out"
    assert isinstance(errwire.from_rpc_error(error), SoldOut)


@pytest.mark.skipif(sys.version_info < (3, 11), reason="needs Task.cancelling")
def test_awaiting_a_cancelled_task_does_not_hang_the_call(serve):
    async def behaviour(context):
        task = asyncio.create_task(asyncio.sleep(60))
        task.cancel()
        await task

    assert outcome(failure_of(serve(behaviour, "aio"))) == (Code.CANCELLED, "cancelled")


def test_a_callers_own_cancellation_is_no_failure(serve):
    started, finished, seen = threading.Event(), threading.Event(), []

    async def behaviour(context):
        asyncio.current_task().add_done_callback(lambda _: finished.set())
        started.set()
        await asyncio.sleep(60)

    channel = serve(behaviour, "aio", on_error=lambda *args: seen.append(args))
    future = channel.unary_unary("/test.Test/unary_unary").future(b"")
    assert started.wait(20)
    future.cancel()
    assert finished.wait(20)
    assert seen == []


def test_an_error_after_the_call_has_ended_is_still_reported(serve):
    started, reported, seen = threading.Event(), threading.Event(), []

    def behaviour(context):
        started.set()
        while context.is_active():
            time.sleep(0.005)
        raise ValueError("late")

    channel = serve(behaviour, on_error=lambda _, failed: (seen.append(failed.ended), reported.set()))
    future = channel.unary_unary("/test.Test/unary_unary").future(b"")
    assert started.wait(20)
    future.cancel()
    assert reported.wait(20)
    assert seen == [True]


async def async_hook(*args):
    pass


@pytest.mark.parametrize(
    "options",
    [
        {"audience": "private"},
        {"relay": "test.example.com"},
        {"relay": [ValueError]},
        {"relay": SoldOut},
        {"relay": None},
        {"service": "s" * 65},
        {"max_bytes": 0},
        {"request_id": "x-id"},
        {"on_error": "log"},
        {"on_error": async_hook},
        {"throws": {"/a/B": [ValueError]}},
    ],
    ids=str,
)
def test_a_wrong_option_is_refused_by_its_name(options):
    with pytest.raises((TypeError, ValueError), match=next(iter(options))):
        errwire.ServerInterceptor(**options)
