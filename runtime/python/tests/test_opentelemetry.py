"""With OpenTelemetry's own interceptors, in the order that the docs give."""

import time

import pytest
from conftest import KINDS, failure_of
from support import Gone, raises

otel = pytest.importorskip("opentelemetry.instrumentation.grpc")


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("flavour", ["sync", "aio"])
@pytest.mark.parametrize(("make", "code"), [(Gone, 5), (lambda: ValueError("private"), 2)])
def test_the_span_has_the_code_that_was_sent(serve, flavour, kind, make, code):
    from opentelemetry.sdk.trace import TracerProvider
    from opentelemetry.sdk.trace.export import SimpleSpanProcessor
    from opentelemetry.sdk.trace.export.in_memory_span_exporter import InMemorySpanExporter

    exporter, provider = InMemorySpanExporter(), TracerProvider()
    provider.add_span_processor(SimpleSpanProcessor(exporter))
    tracing = (otel.server_interceptor if flavour == "sync" else otel.aio_server_interceptor)(provider)
    assert failure_of(serve(raises(make), flavour, before=[tracing]), kind).code().value[0] == code
    # grpc.aio sends the status before the span ends.
    deadline = time.monotonic() + 20
    while not exporter.get_finished_spans() and time.monotonic() < deadline:
        time.sleep(0.005)
    [span] = exporter.get_finished_spans()
    assert span.attributes["rpc.grpc.status_code"] == code
