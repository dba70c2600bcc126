"""Plants a marker in each private place of an error that is composed at random, and looks for it outside."""

import itertools
import random
import sys
from datetime import timedelta

import pytest
from conftest import FLAVOURS, KINDS, failure_of
from google.rpc import error_details_pb2 as details
from support import Denied, Gone, SoldOut, caused, failed_call, raised

import errwire

if sys.version_info < (3, 11):
    from exceptiongroup import ExceptionGroup

PRIVATE = "Secret"


class Composer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.numbers = itertools.count()
        self.copied_trailers = []

    def secret(self):
        return f"{PRIVATE}{next(self.numbers)}x"

    def with_secret_frame(self, error):
        function, scope = self.secret(), {}
        exec(compile(f"def {function}(error): raise error", f"{self.secret()}.py", "exec"), scope)
        try:
            scope[function](error)
        except Exception as caught:
            return caught

    def foreign(self):
        return type(self.secret(), (self.random.choice([Exception, TimeoutError]),), {})(self.secret())

    def received(self, depth):
        """From an internal upstream, in a domain that the server does not relay, or without errwire."""
        trailer = ("x-upstream", self.secret())
        if self.random.random() < 0.3:
            call = failed_call(self.random.choice([2, 4, 13, 14]), self.secret(), b"", trailer)
        else:
            link = details.Help(links=[{"url": self.secret()}])
            inner = caused(errwire.annotate(Denied(self.secret()), link), self.error(depth + 1))
            status = errwire.to_status(inner, audience="internal", service=self.secret())
            call = failed_call(status.code, status.message, status.SerializeToString(), trailer)
        if depth == 0:
            self.copied_trailers = tuple(call.trailing_metadata())
        convert = self.random.choice(
            [lambda e: e, errwire.from_rpc_error, lambda e: errwire.find(e, Denied) or e]
        )
        return convert(call)

    def error(self, depth=0):
        pick = self.random.choice
        error = pick(
            [self.foreign, SoldOut, Gone, *([lambda: self.received(depth)] * 2 if depth < 3 else [])]
        )()
        for _ in range(self.random.randrange(4)):
            error = pick(self.steps(depth))(error)
        return self.with_secret_frame(error)

    def steps(self, depth):
        def handling(error):
            other = self.foreign()
            other.__context__ = Gone(self.secret())
            return caused(self.foreign(), ExceptionGroup(self.secret(), [error, other]))

        return [
            lambda error: caused(self.foreign(), error),
            lambda error: caused(RuntimeError(f"{self.secret()}: {error}"), error),
            lambda error: caused(SoldOut(), error),
            lambda error: errwire.annotate(error, details.DebugInfo(detail=self.secret())),
            lambda error: errwire.annotate(error, retry_after=timedelta(seconds=1)),
            lambda error: ExceptionGroup(
                self.secret(), [self.error(depth + 2) if depth < 3 else Gone(), error]
            ),
            lambda error: caused(ValueError(self.secret() * 900), error),
            self.with_secret_frame,
            handling,
        ]


def options_for(seed):
    pick = random.Random(seed).choice
    relay = pick([False, [SoldOut], ["test.example.com"]])
    return {
        "relay": relay,
        "service": PRIVATE,
        "envelope": pick([True, False]),
        "max_bytes": pick([1024, 4096]),
    }


@pytest.mark.parametrize("seed", range(0, 400, 50))
def test_nothing_private_is_in_a_public_status(seed):
    for case in range(seed, seed + 50):
        error = caused(Gone("for callers"), Composer(case).error())
        status = errwire.to_status(raised(error), **options_for(case))
        assert PRIVATE.encode() not in status.SerializeToString(), case
        assert (status.code, status.message) == (5, "for callers")
        assert isinstance(errwire.from_status(status), Gone)
        # The markers are there to be found.
        whole = errwire.to_status(error, audience="internal", max_bytes=2**20)
        assert PRIVATE.encode() in whole.SerializeToString()


@pytest.mark.parametrize("flavour", FLAVOURS)
def test_nothing_private_reaches_a_caller_and_the_log_gets_what_was_withheld(serve, flavour, caplog):
    current = {}

    def behaviour(context):
        context.set_trailing_metadata(tuple(current["trailers"]))
        raise current["error"]

    channels = [serve(behaviour, flavour, request_id=True, **options_for(seed)) for seed in range(4)]
    for case in range(100):
        composer = Composer(f"{flavour} {case}")
        current.update(error=composer.error(), trailers=composer.copied_trailers)
        caplog.clear()
        error = failure_of(channels[case % 4], KINDS[case // 4 % 4])
        assert PRIVATE not in repr((error.details(), tuple(error.trailing_metadata()))), case
        if error.details() not in ("gone", "sold out"):
            assert PRIVATE in caplog.text, case
