"""Events, batches, idempotency, the cache, overload, and jobs that fail."""

import json
import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor

from services.answer_assembly.spans.methods import load_confidence
from services.answer_assembly.spans.reader import SHIPPED
from shared.plans.stages import CLASSIFIER, STAGES, WEB
from shared.queues.keys import record_key

MILL = {"question": "When did the mill close?"}
FACT_STAGES = [stage for stage in STAGES if stage not in (WEB, CLASSIFIER)]


def events(lines):
    name = None
    for line in lines:
        field, _, value = line.partition(": ")
        name = value if field == "event" else name
        if field == "data":
            yield name, json.loads(value)


def test_events_follow_a_job_live_and_replay_it_afterwards(stack):
    with stack.frozen("answer_assembly"):
        job_id = stack.submit("When did the mill close?" + chr(0x2028), mode="thorough")
        path = f"/v1/jobs/{job_id}/events"
        response = stack.http.send(stack.http.build_request("GET", path), stream=True)
        live, seen = events(response.iter_lines()), []
        while seen[-1:] != [("queued", {"stage": "answer_assembly"})]:
            seen.append(next(live))
    seen += live
    assert response.headers["content-type"].startswith("text/event-stream")
    assert [data["stage"] for name, data in seen if name == "stage"] == FACT_STAGES
    assert seen[-1][1]["answers"][0]["text"] == "1974"
    resumed = stack.http.get(path, headers={"Last-Event-ID": "4"}).text.splitlines()
    assert [name for name, _ in events(resumed)] == ["stage", "result"]
    last = [line for line in resumed if line.startswith("id: ")][-1].removeprefix("id: ")
    assert stack.http.get(path, headers={"Last-Event-ID": last}).status_code == 204
    assert stack.http.get("/v1/jobs/ghost/events").status_code == 404


def test_a_batch_yields_to_a_question_and_is_paged_in_order(stack, eventually):
    questions = [MILL["question"], {"question": "Who built it?", "topic": "the mill"}] * 30
    body = {"questions": [*questions, {**MILL, "collection": "ghost"}], "top_k": 1}
    with stack.frozen("question_analysis"):
        accepted = stack.http.post("/v1/batches", json=body)
        path = accepted.headers["location"]
        first = stack.http.get(path, params={"limit": 1}).json()
        assert (accepted.status_code, first["status"], first["next"]) == (202, "pending", 1)
        assert first["results"][0] | MILL | {"status": "pending"} == first["results"][0]
        job = stack.submit()
    eventually(lambda: stack.job(job)["answers"])
    assert stack.http.get(path).json()["done"] < 15

    eventually(lambda: stack.http.get(path).json()["status"] == "done")
    pages = [stack.http.get(path, params={"offset": n, "limit": 40}).json() for n in (0, 40)]
    results = pages[0]["results"] + pages[1]["results"]
    assert [r["answers"][0]["text"] for r in results[:60]] == ["1974", "Edith Callow"] * 30
    assert (results[60]["error"]["status"], pages[0]["next"], pages[1]["next"]) == (404, 40, None)
    assert pages[1]["counts"] == {"answered": 60, "no_answer": 0, "failed": 1}


def test_an_idempotency_key_gives_the_same_job_and_refuses_another_body(stack):
    for path, body in (
        ("/v1/ask", MILL),
        ("/v1/jobs", MILL),
        ("/v1/batches", {"questions": [MILL]}),
    ):

        def post(key, **changes):
            sent = body | {"cache": False} | changes  # noqa: B023
            return stack.http.post(path, json=sent, headers={"Idempotency-Key": path + key})  # noqa: B023

        first, again, other = (post(key).json()["id"] for key in "aab")
        assert first == again != other
        assert "different request" in post("a", top_k=2).json()["detail"]


def test_any_change_to_a_collection_ends_its_cached_answers(stack, write, eventually, tmp_path):
    def ask():
        result = stack.ask("When did the dam open?", collection="dams", cache=True).json()
        return result["answers"][0]["text"] if result["answers"] else None, result["cached"]

    def dam(year):
        return {"id": "dam", "text": f"The dam opened in {year}."}

    path = "/v1/collections/dams/documents"
    stack.http.post(path, json=dam(1901))
    stack.command("backup", tmp_path / "dams.tar", "-c", "dams")
    for before, change, after in (
        ("1901", lambda: stack.http.post(path, json=dam(1902)), "1902"),
        (
            "1902",
            lambda: stack.command("ingest", write("d.jsonl", json.dumps(dam(1903))), "-c", "dams"),
            "1903",
        ),
        ("1903", lambda: stack.http.delete(f"{path}/dam"), None),
        (None, lambda: stack.command("restore", tmp_path / "dams.tar", "--replace"), "1901"),
    ):
        eventually(lambda: ask() == (before, True))  # noqa: B023
        change()
        assert ask()[0] == after


def test_a_worker_with_another_model_ends_the_cached_answers(stack, eventually, write):
    def ask():
        result = stack.ask("Who built the mill?", cache=True, forms=["span"]).json()
        return result["status"], result["cached"]

    eventually(lambda: ask() == ("answered", True))
    doubting = load_confidence("accurate", stack.settings)
    doubting.no_answer_below = 1
    folder = write("reader/model.onnx", (SHIPPED / "model.onnx").read_bytes()).parent
    write("reader/tokenizer.json", (SHIPPED / "tokenizer.json").read_bytes())
    doubting.save(folder / "confidence.json")
    with (
        stack.service("worker", "answer_assembly", until="consuming", reader=folder),
        stack.frozen("answer_assembly"),
    ):
        assert ask() == ("no_answer", False)
    eventually(lambda: ask() == ("answered", True))


def test_identical_questions_in_flight_share_a_job_across_gateways(stack, eventually):
    def ask(gateway):
        return gateway.ask("In which year did the mill close?", cache=True).json()

    eventually(lambda: stack.ask(cache=True).json()["cached"])
    with stack.gateway() as other, ThreadPoolExecutor(4) as pool:
        before = stack.metrics()["askline_cache_requests_total", "shared"]
        with stack.frozen("question_analysis"):
            asking = [pool.submit(ask, gateway) for gateway in (stack, other, stack, other)]
            eventually(
                lambda: stack.metrics()["askline_cache_requests_total", "shared"] == before + 3
            )
        results = [result.result() for result in asking]
    assert len({result["id"] for result in results}) == 1
    assert results[0]["answers"][0]["text"] == "1974"


def test_overload_falls_back_to_fast_and_then_refuses(stack, eventually):
    with stack.gateway(max_backlog=8, overload="fast") as small:
        with stack.frozen("question_analysis"):
            jobs = [small.submit() for _ in range(8)]
            refused = small.ask()
            # The other gateway has room, but not within this deadline.
            jobs += [stack.submit() for _ in range(4)]
            hurried = stack.ask(timeout_ms=5)
        assert (refused.status_code, hurried.status_code) == (503, 503)
        assert int(refused.headers["retry-after"]) >= 1
        assert "which is the limit" in refused.json()["detail"]
        assert "answered in 5 ms" in hurried.json()["detail"]
        eventually(lambda: all(stack.job(job)["answers"] for job in jobs))
        assert stack.job(jobs[0])["warnings"] == []
        assert "`fast` mode" in stack.job(jobs[7])["warnings"][0]


def test_a_job_that_nobody_polls_ends_at_its_deadline_and_costs_no_stage(stack, eventually):
    runs = ("askline_stage_run_seconds_count", "question_analysis")
    before = stack.metrics()
    with stack.frozen("question_analysis"):
        job = stack.submit(timeout_ms=100)
        eventually(lambda: stack.redis().hget(record_key(job), "final"))
    time.sleep(0.3)
    assert stack.job(job)["error"]["status"] == 504
    assert stack.metrics()[runs] == before[runs]


def test_a_job_that_killed_three_workers_is_kept_and_can_be_retried(stack, eventually):
    with stack.frozen("question_analysis"):
        poison = stack.submit()
        stack.redis().hset(record_key(poison), "tries", 3)
    assert (
        "died on this question 3 times" in eventually(lambda: stack.job(poison)["error"])["detail"]
    )
    (kept,) = json.loads(stack.command("jobs", "--json").stdout)["jobs"]
    assert (kept["id"], kept["stage"]) == (poison, "question_analysis")
    assert stack.metrics()["askline_failed_jobs",] == 1
    again = stack.command("jobs", "retry", poison).stdout.split()[-1]
    assert eventually(lambda: stack.job(again)["answers"])[0]["text"] == "1974"
    assert "No failed jobs" in stack.command("jobs").stdout
    assert stack.job(poison)["status"] == "failed"


def test_an_acknowledged_document_survives_a_killed_indexer(stack):
    path = "/v1/collections/locks/documents"
    stack.http.post(
        path, json={"id": "lock", "text": "The lock opened in 1811."}
    ).raise_for_status()
    os.kill(stack.pids("indexer")[0], signal.SIGKILL)
    assert stack.answer("When did the lock open?", collection="locks") == "1811"
    assert stack.http.get(f"{path}/lock").json()["text"] == "The lock opened in 1811."
