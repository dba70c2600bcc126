"""What the generated code does beyond the calls that all languages share."""

import copy
import pickle
import subprocess
import sys
import unittest
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timezone

import grpc
from base.v1.errors_errwire import Missing
from google.rpc import error_details_pb2, status_pb2
from grpc_status import rpc_status
from shop.v1.changed_errwire import PaymentDeclined
from shop.v1.shop_errwire import Lists, Scalars, ServerInterceptor, SoldOut, from_rpc_error

KEY = "grpc-status-details-bin"


def failure_of(
    handler: Callable[[grpc.ServicerContext], object], method: str = "/Test/Call"
) -> grpc.RpcError:
    server = grpc.server(ThreadPoolExecutor(1), interceptors=[ServerInterceptor()])
    methods = {"Call": grpc.unary_unary_rpc_method_handler(lambda _, context: handler(context))}
    server.add_generic_rpc_handlers([grpc.method_handlers_generic_handler("Test", methods)])
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    try:
        with grpc.insecure_channel(f"127.0.0.1:{port}", options=[("grpc.enable_http_proxy", 0)]) as channel:
            channel.unary_unary(method)(b"")
    except grpc.RpcError as error:
        return error
    finally:
        server.stop(None)
    raise AssertionError("the call succeeded")


def receive(reason: str, domain: str = "shop.example.com", **metadata: str) -> Exception:
    status = status_pb2.Status(code=10, message="theirs")
    status.details.add().Pack(error_details_pb2.RetryInfo())
    status.details.add().Pack(error_details_pb2.ErrorInfo(domain=domain, reason=reason, metadata=metadata))
    return from_rpc_error(failure_of(lambda context: context.abort_with_status(rpc_status.to_status(status))))


class Checks(unittest.TestCase):
    def test_a_received_error_has_its_text_and_cause(self) -> None:
        with self.assertRaises(PaymentDeclined) as caught:
            raise receive("cardRefused", domain="")
        self.assertEqual(str(caught.exception), "theirs")
        self.assertEqual(caught.exception.__cause__.code(), grpc.StatusCode.ABORTED)

    def test_a_child_in_the_same_folder_needs_no_import(self) -> None:
        self.assertNotIn("shop.v1.recall_errwire", sys.modules)
        self.assertEqual([repr(receive(name)) for name in ("RECALLED", "WITHDRAWN")], ["ItemGone()"] * 2)

    def test_a_service_module_imports_what_it_throws(self) -> None:
        code = "import sys, odd.front.service_errwire; sys.modules['odd.front.child_errwire']"
        self.assertEqual(subprocess.run([sys.executable, "-c", code], check=False).returncode, 0)

    def test_other_errors_are_returned_as_they_are(self) -> None:
        def damaged(context: grpc.ServicerContext) -> None:
            context.set_trailing_metadata([(KEY, b"\xff")])
            context.abort(grpc.StatusCode.ABORTED, "damaged")

        unknown = failure_of(damaged, "/Test/Other")
        self.assertEqual(unknown.code(), grpc.StatusCode.UNIMPLEMENTED)
        for error in ValueError(), grpc.RpcError(), failure_of(damaged), unknown:
            self.assertIs(from_rpc_error(error), error)
        self.assertIsInstance(receive("SOLD_OUT", domain="other.example.com"), grpc.RpcError)

    def test_other_spellings_are_read_and_unreadable_fields_keep_their_default(self) -> None:
        at = "1970-01-01t01:00:01.123456789+01:00"
        error = receive("SCALARS", flag="True", blob="-_8", at=at, i32="1.5", tier="TIER_NEW", set="")
        time = datetime(1970, 1, 1, 0, 0, 1, 123456, timezone.utc)
        self.assertEqual(repr(error), repr(Scalars(flag=True, blob=b"\xfb\xff", at=time, tier="TIER_NEW")))
        error = receive("LISTS", ids='[1, "2"]', counts='[1, "x"]', texts='{"a": 1}', times="[null]")
        self.assertEqual(repr(error), repr(Lists(ids=[1, 2])))

    def test_any_value_can_be_sent_and_other_trailers_stay(self) -> None:
        def handler(context: grpc.ServicerContext) -> None:
            context.set_trailing_metadata([("mine", "kept"), (KEY, b"stale")])
            raise Scalars(text="a\ud800b", i32=object(), at="today", u32=7)

        error = failure_of(handler)
        self.assertEqual(repr(from_rpc_error(error)), repr(Scalars(text="a?b", u32=7)))
        self.assertEqual([key for key, _ in error.trailing_metadata()], ["mine", KEY])
        self.assertEqual(rpc_status.from_call(error).code, 3)

    def test_an_error_survives_pickle_and_copy(self) -> None:
        error = SoldOut(left_in_stock=2, sku="tea")
        for twin in pickle.loads(pickle.dumps(error)), copy.copy(error):
            self.assertIsInstance(twin, Missing)
            self.assertEqual((str(twin), twin.shelf), ("only 2 of tea left", 0))
