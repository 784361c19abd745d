"""OpenTelemetry spans, tied together across the queues by the `traceparent` that a job carries."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass


@dataclass
class TraceSpan:
    traceparent: str | None = None
    failed: bool = False


class Tracer:
    """Without an endpoint it does nothing, and imports nothing."""

    def __init__(self, service: str, endpoint: str | None) -> None:
        self._provider = None
        if endpoint:
            from opentelemetry.exporter.otlp.proto.http.trace_exporter import OTLPSpanExporter
            from opentelemetry.sdk.resources import Resource
            from opentelemetry.sdk.trace import TracerProvider
            from opentelemetry.sdk.trace.export import BatchSpanProcessor

            url = f"{endpoint.rstrip('/').removesuffix('/v1/traces')}/v1/traces"
            resource = Resource.create({"service.name": service, "service.namespace": "askline"})
            self._provider = TracerProvider(resource=resource)
            self._provider.add_span_processor(BatchSpanProcessor(OTLPSpanExporter(url, timeout=3)))
            self._tracer = self._provider.get_tracer("askline")

    @contextmanager
    def span(
        self, name: str, parent: str | None, job_id: str, waited_ms: float = 0.0
    ) -> Iterator[TraceSpan]:
        if self._provider is None:
            yield TraceSpan()
            return
        from opentelemetry.trace import StatusCode
        from opentelemetry.trace.propagation.tracecontext import TraceContextTextMapPropagator

        propagator, carrier = TraceContextTextMapPropagator(), dict[str, str]()
        with self._tracer.start_as_current_span(
            name,
            propagator.extract({"traceparent": parent} if parent else {}),
            attributes={"askline.job": job_id, "askline.wait_ms": waited_ms},
            # An exception's message may quote the question.
            record_exception=False,
            set_status_on_exception=False,
        ) as recorded:
            propagator.inject(carrier)
            span = TraceSpan(carrier.get("traceparent"))
            try:
                yield span
            except Exception:
                span.failed = True
                raise
            finally:
                if span.failed:
                    recorded.set_status(StatusCode.ERROR)

    def flush(self) -> None:
        if self._provider:
            self._provider.force_flush(3000)
