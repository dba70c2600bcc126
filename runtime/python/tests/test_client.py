import asyncio
import copy
import pickle
import threading
import traceback

import grpc
import pytest
from conftest import CHANNEL_OPTIONS, KINDS, call, failure_of
from support import Denied, Gone, SoldOut, caused, failed_call, raises

import errwire


@pytest.fixture
def failing(serve):
    def behaviour(context):
        context.set_trailing_metadata((("mine", "kept"),))
        raise RuntimeError("buying \x1b[2J") from caused(SoldOut(), Denied())

    return serve(behaviour, audience="internal", service="shop")


def check(error):
    assert isinstance(error, SoldOut)
    assert isinstance(error, grpc.RpcError)
    assert (error.code(), error.details()) == (grpc.StatusCode.NOT_FOUND, "buying \x1b[2J")
    assert str(error) == error.details()
    assert ("mine", "kept") in tuple(error.trailing_metadata())
    assert str(errwire.find(error, Denied)) == "denied"


@pytest.mark.parametrize("kind", KINDS)
def test_the_interceptor_raises_the_declared_error(failing, kind):
    check(failure_of(grpc.intercept_channel(failing, errwire.ClientInterceptor()), kind))


@pytest.mark.parametrize("kind", KINDS)
def test_the_interceptor_lets_responses_through(serve, kind):
    plain = serve(lambda context: None)
    assert call(grpc.intercept_channel(plain, errwire.ClientInterceptor()), kind) == call(plain, kind)


def test_a_future_gives_the_declared_error(failing):
    channel = grpc.intercept_channel(failing, errwire.ClientInterceptor())
    future = channel.unary_unary("/test.Test/unary_unary").future(b"")
    done, seen = threading.Event(), []
    future.add_done_callback(lambda finished: (seen.append(finished.exception()), done.set()))
    assert done.wait(20)
    check(seen[0])
    assert isinstance(future, grpc.Future)
    assert future.code() == grpc.StatusCode.NOT_FOUND
    with pytest.raises(Gone):
        future.result()


@pytest.mark.parametrize("ours_first", [True, False])
def test_another_interceptor_may_stand_on_either_side(failing, ours_first):
    class Reads(grpc.UnaryUnaryClientInterceptor):
        def intercept_unary_unary(self, continuation, client_call_details, request):
            outcome = continuation(client_call_details, request)
            assert (outcome.done(), outcome.code()) == (True, grpc.StatusCode.NOT_FOUND)
            return outcome

    interceptors = [errwire.ClientInterceptor(), Reads()][:: 1 if ours_first else -1]
    check(failure_of(grpc.intercept_channel(failing, *interceptors)))


async def call_async(address, kind, style):
    """Returns the responses, and the error and the call's code if it failed."""
    interceptors = errwire.async_client_interceptors()
    async with grpc.aio.insecure_channel(address, CHANNEL_OPTIONS, interceptors=interceptors) as channel:
        method, responses = getattr(channel, kind)(f"/test.Test/{kind}"), []
        if kind.startswith("unary"):
            started = method(b"")
        elif style == "iterate":
            started = method(iter([]))
        else:
            started = method()
            await started.done_writing()
        try:
            if kind.endswith("unary"):
                responses.append(await started)
            elif style == "iterate":
                async for response in started:
                    responses.append(response)
            else:
                responses.append(await started.read())
                await started.read()
        except grpc.aio.AioRpcError as error:
            return responses, error, await started.code()
        except StopAsyncIteration:
            pass  # An old grpcio ends an intercepted read in this way.
        finally:
            # An old grpcio cannot close a channel while its own task still awaits the call's code.
            await started.code()
            for _ in range(10):
                await asyncio.sleep(0)
        return responses, None, await started.code()


@pytest.mark.parametrize("style", ["iterate", "read and write"])
@pytest.mark.parametrize("kind", KINDS)
def test_the_async_interceptors_raise_the_declared_error(serve, failing, run, kind, style):
    responses, error, code = run(call_async(failing.address, kind, style))
    assert (responses, code) == ([b"first"] if kind.endswith("stream") else [], grpc.StatusCode.NOT_FOUND)
    check(error)
    fine = serve(lambda context: None)
    assert run(call_async(fine.address, kind, style)) == (call(fine, kind), None, grpc.StatusCode.OK)


def test_a_traceback_shows_the_other_process_with_its_controls_spelled_out(failing):
    error = failure_of(grpc.intercept_channel(failing, errwire.ClientInterceptor()))
    printed = "".join(traceback.format_exception(error))
    assert "--- in shop ---\nRuntimeError: buying \\u001b[2J\n    at " in printed
    assert "test_client.py:" in printed


def test_a_received_error_survives_pickle_and_copy_and_stays_received(failing):
    error = errwire.from_rpc_error(failure_of(failing))
    for twin in pickle.loads(pickle.dumps(error)), copy.copy(error):
        assert isinstance(twin, SoldOut)
        assert (str(twin), twin.code()) == (str(error), error.code())
        assert "--- in shop ---" in errwire.format(twin)
        assert errwire.to_status(twin).message == twin.to_status().message == "internal error"


def test_an_undeclared_status_is_a_remote_error(serve):
    error = errwire.from_rpc_error(failure_of(serve(raises(ValueError))))
    assert type(error) is errwire.RemoteError
    assert repr(error) == "<RemoteError from another process: UNKNOWN 'unknown error'>"
    assert errwire.from_rpc_error(error) is error


def test_other_exceptions_come_back_as_they_are():
    for error in ValueError(), grpc.RpcError(), Gone():
        assert errwire.from_rpc_error(error) is error


def test_a_damaged_trailer_leaves_the_code_and_message():
    error = errwire.from_rpc_error(failed_call(10, "damaged", b"\xff"))
    assert (error.code(), str(error)) == (grpc.StatusCode.ABORTED, "damaged")
