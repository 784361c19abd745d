"""Workers started by themselves: forked, following the indexer, and traced."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import httpx
from opentelemetry.proto.collector.trace.v1.trace_service_pb2 import ExportTraceServiceRequest

from shared.search.collection_folder import CollectionFolder
from shared.search.tantivy.commits import commit_version


def test_a_follower_keeps_up_without_a_shared_disk(stack, tmp_path, eventually):
    path = "/v1/collections/weirs/documents"

    def put(year):
        stack.http.post(path, json={"id": "weir", "text": f"The weir opened in {year}."})

    def answer():
        return stack.answer("When did the weir open?", collection="weirs")

    follow = ("worker", "collection_retrieval", "--follow")
    assert "an indexer's own collections" in stack.command(*follow).stderr
    with (
        stack.service(*follow, until="consuming", home=tmp_path),
        stack.frozen("collection_retrieval"),
    ):
        assert stack.answer() == "1974"
        for year in ("1801", "1802", "1803"):
            put(year)
            assert answer() == year
        stack.http.delete(f"{path}/weir")
        assert answer() is None
        copy, original = (
            CollectionFolder(home, "weirs") for home in (tmp_path, stack.settings.home)
        )
        eventually(lambda: commit_version(copy) == commit_version(original))
        eventually(lambda: not list(copy.index.glob("*.store")))


def test_forked_children_share_the_work_and_are_counted_once(stack, free_port, eventually):
    port, runs = free_port(), ("askline_stage_run_seconds_count", "snippet_filtering")
    forked = ("worker", "snippet_filtering", "--processes", "2", "--metrics-port", str(port))
    with stack.service(*forked, until="consuming") as worker:
        eventually(lambda: stack.metrics()["askline_stage_replicas", "snippet_filtering"] == 3)
        before = stack.metrics()[runs]
        with stack.frozen("snippet_filtering"), ThreadPoolExecutor(4) as pool:
            assert set(pool.map(lambda _: stack.answer(), range(12))) == {"1974"}
        assert stack.metrics()[runs] == before + 12
        with httpx.Client(base_url=f"http://127.0.0.1:{port}", trust_env=False) as http:
            assert http.get("/healthz").status_code == 200
            assert 'consuming{stage="snippet_filtering"} 1.0' in http.get("/metrics").text
    assert worker.returncode == 0


def test_a_trace_crosses_the_queues_and_logs_name_the_job(stack):
    spans = {}

    class Collector(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["content-length"]))
            for resource in ExportTraceServiceRequest.FromString(body).resource_spans:
                spans.update({span.name: span for span in resource.scope_spans[0].spans})
            self.send_response(200)
            self.end_headers()

    with ThreadingHTTPServer(("127.0.0.1", 0), Collector) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        traced = {"otlp_endpoint": f"http://127.0.0.1:{server.server_port}", "log_questions": True}
        with (
            stack.service("worker", "answer_assembly", until="consuming", **traced) as worker,
            stack.gateway(**traced) as gateway,
            stack.frozen("answer_assembly"),
        ):
            gateway.http.headers["traceparent"] = f"00-{'ab' * 16}-{'cd' * 8}-01"
            job = gateway.ask().json()["id"]
            worker.terminate()
            worker.wait()
            lines = list(map(json.loads, worker.log().splitlines()))
        server.shutdown()
    asked, read = spans["ask"], spans["answer_assembly"]
    assert (asked.parent_span_id.hex(), read.trace_id.hex()) == ("cd" * 8, "ab" * 16)
    assert read.parent_span_id == asked.span_id
    assert b"mill" not in asked.SerializeToString() + read.SerializeToString()
    (finished,) = (line for line in lines if line.get("job") == job)
    assert (finished["status"], finished["question"]) == ("answered", "When did the mill close?")
