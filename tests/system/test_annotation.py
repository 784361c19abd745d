"""Background annotation on a running stack."""

import json
import os
import signal
import time

from shared.queues.keys import queue_key

TEXT = (
    "Crate {0} left the harbour in the morning. Ana loaded crate {0} with wool from the mill. " * 4
)


def test_annotation_yields_to_questions_shows_progress_and_survives_crashes(
    start_stack, eventually, write
):
    with start_stack() as stack:

        def waiting():
            return stack.http.get("/v1/collections/crates").json()["unannotated"]

        rows = "\n".join(json.dumps({"id": i, "text": TEXT.format(i)}) for i in range(200))
        crates = write("crates.jsonl", rows)
        client = stack.redis()
        backlog = queue_key("annotation_backlog")
        (annotator,) = stack.pids("qplm_annotation")
        os.killpg(annotator, signal.SIGSTOP)
        time.sleep(1.2)  # Its last request for a message must time out.
        stack.command("ingest", crates, "-c", "crates")
        eventually(lambda: stack.status()["unembedded"].get("crates") == 0)
        eventually(lambda: stack.status()["unannotated"].get("crates") == 200)
        assert "askline_annotation_backlog 20" in stack.http.get("/metrics").text

        # The question is queued behind every batch, and is answered before most of them.
        job = stack.http.post(
            "/v1/jobs", json={"question": "Who loaded crate 7?", "collection": "crates"}
        )
        eventually(lambda: stack.status()["queues"]["qplm_annotation"])
        os.killpg(annotator, signal.SIGCONT)
        result = eventually(
            lambda: stack.http.get(f"/v1/jobs/{job.json()['id']}").json()["answers"]
        )
        assert result[0]["text"] == "Ana"
        assert waiting() > 100

        eventually(lambda: waiting() < 200)
        for service in ("qplm_annotation", "indexer"):
            os.kill(stack.pids(service)[0], signal.SIGKILL)
        client.delete(backlog)
        waited = stack.command(
            "ingest", crates, "-c", "crates", "--annotate", "now", "--url", stack.http.base_url
        )
        assert waited.returncode == 0, waited.stderr
        summary = stack.http.get("/v1/collections/crates").json()
        assert [field["name"] for field in summary.pop("fields")] == ["folder", "type"]
        assert summary == {
            "name": "crates", "documents": 200, "passages": 200, "unannotated": 0, "unembedded": 0,
        }  # fmt: skip
        assert stack.answer("Who loaded crate 7?", collection="crates", layers="qplm") == "Ana"


def test_annotating_now_finishes_over_several_rounds(askline, write):
    rows = "\n".join(json.dumps({"id": i, "text": f"Ana loaded crate {i}."}) for i in range(1100))
    crates = write("crates.jsonl", rows)
    ingest = ("ingest", crates, "--annotate", "now", "--vectors", "later")
    assert "1,100 passages annotated" in askline(*ingest).stdout
    assert " 0 passages annotated" in askline(*ingest).stdout
