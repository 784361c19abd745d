"""Two cells, each with its workers and a gateway, on the same collections."""

import signal
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest

from benchmarks.faults.brokers import Server
from shared.queues.cell_names import tag_of
from tests.system.conftest import MILL

QUESTION = "When did the mill close?"


@pytest.fixture(scope="module")
def two(start_stack, eventually):
    """`a` and `b` are the stacks. `servers` has their brokers, by the tag of their ids."""
    with tempfile.TemporaryDirectory() as scratch, ExitStack() as running:
        servers = {name: Server(Path(scratch, f"redis-{name}")) for name in "ab"}
        for server in servers.values():
            running.callback(server.kill)
        cells = ",".join(f"{name}=unix://{server.socket}" for name, server in servers.items())
        (collections := Path(scratch, "collections")).mkdir()
        stacks = {}
        for name, server in servers.items():
            (home := Path(scratch, name)).mkdir()
            (home / "collections").symlink_to(collections)
            started = start_stack(home=home, broker_url=f"unix://{server.socket}", cells=cells)
            stacks[name] = running.enter_context(started)
        eventually(lambda: all(is_whole(stack) and stack.is_settled() for stack in stacks.values()))
        yield SimpleNamespace(**stacks, servers={tag_of(n): s for n, s in servers.items()})


def is_whole(stack):
    cells = stack.http.get("/v1/stages").json()["cells"].values()
    return all(cell["up"] and not cell["idle_stages"] for cell in cells)


def submit(stack, key, question=QUESTION):
    body = {"question": question, "cache": False, "timeout_ms": 120_000}
    return stack.http.post("/v1/jobs", json=body, headers={"Idempotency-Key": key})


def result(stack, path, eventually):
    eventually(lambda: stack.http.get(path).json()["status"] not in ("pending", 503))
    return stack.http.get(path).json()


@contextmanager
def killed(two, tag, eventually):
    two.servers[tag].kill()
    try:
        yield
    finally:
        two.servers[tag].start()
        eventually(lambda: is_whole(two.a) and is_whole(two.b))


def test_both_cells_answer_and_any_gateway_reads_any_job_or_batch(two, eventually):
    ids = [two.a.submit(f"When did the mill close{'?' * n}") for n in range(1, 13)]
    assert {job_id[:4] for job_id in ids} == two.servers.keys()
    for job_id in ids:
        assert result(two.b, f"/v1/jobs/{job_id}", eventually)["answers"][0]["text"] == "1974"
        assert "event: result" in two.b.http.get(f"/v1/jobs/{job_id}/events").text
    assert two.b.http.post(f"/v1/jobs/{ids[0]}/feedback", json={"helpful": True}).is_success
    path = two.a.http.post("/v1/batches", json={"questions": [QUESTION] * 3}).headers["Location"]
    assert result(two.b, path, eventually)["counts"]["answered"] == 3
    assert two.b.http.delete(path).json()["cancelled"] == 0
    assert two.b.http.get(f"/v1/jobs/{'0' * 32}").status_code == 404


def test_metrics_and_status_show_each_cell(two):
    two.a.answer()
    metrics = two.a.metrics()
    assert [metrics["askline_cell_up", cell] for cell in "ab"] == [1, 1]
    assert [metrics["askline_stage_replicas", cell, "answer_assembly"] for cell in "ab"] == [1, 1]
    assert two.a.status()["stages"]["answer_assembly"]["replicas"] == 2
    assert "Cell b: " in two.a.command("status").stdout
    assert two.a.http.get("/v1/stages/history").json()["stages"]["indexer"]["per_second"]


def test_a_repeat_gets_the_first_job_through_any_gateway_even_at_the_same_time(two):
    with ThreadPoolExecutor(4) as pool:
        for key in map(str, range(5)):
            replies = pool.map(submit, [two.a, two.b] * 2, [key] * 4)
            assert len({reply.json()["id"] for reply in replies}) == 1
    # Whichever cell another question would have gone to.
    assert {submit(two.b, "0", f"Who{'?' * n}").status_code for n in range(1, 9)} == {422}


def test_jobs_and_keys_from_before_the_cells_stay_valid_and_a_rate_limit_is_shared(two, eventually):
    with two.b.gateway(cells="") as alone:
        old = {key: submit(alone, key).json()["id"] for key in ("x", "y", "z")}
    for key, job_id in old.items():
        assert result(two.a, f"/v1/jobs/{job_id}", eventually)["status"] == "answered"
        assert submit(two.a, key).json()["id"] == job_id
    with two.a.gateway(rate_limit=0.01) as first, two.b.gateway(rate_limit=0.01) as second:
        assert [each.ask().status_code for each in (first, second, first)] == [200, 429, 429]


def test_no_cell_serves_an_answer_from_before_a_write(two, eventually):
    wordings = [f"When did the weir open{'?' * n}" for n in range(1, 7)]
    path = "/v1/collections/weirs/documents"

    def ask_all():
        replies = (two.b.ask(each, collection="weirs", cache=True).json() for each in wordings)
        return {(reply["answers"][0]["text"], reply["cached"]) for reply in replies}

    two.a.http.post(path, json=MILL | {"text": "The weir opened in 1801."}).raise_for_status()
    eventually(lambda: ask_all() == {("1801", True)})
    two.a.http.post(path, json=MILL | {"text": "The weir opened in 1802."}).raise_for_status()
    assert {text for text, _ in ask_all()} == {"1802"}


def test_losing_a_cell_costs_only_its_capacity_and_its_jobs_finish_on_its_return(two, eventually):
    with ExitStack() as trouble:
        with two.a.frozen("answer_assembly"), two.b.frozen("answer_assembly"):
            job_id = submit(two.a, "kept").json()["id"]
            trouble.enter_context(killed(two, job_id[:4], eventually))
        for stack in (two.a, two.b):
            assert {stack.answer(f"When did the mill close{'?' * n}") for n in range(1, 7)} == {
                "1974"
            }
            assert stack.http.get("/readyz").status_code == 200
            # Not 404, and not a second job.
            for reply in (stack.http.get(f"/v1/jobs/{job_id}"), submit(stack, "kept")):
                assert (reply.status_code, "is away" in reply.json()["detail"]) == (503, True)
        meanwhile = submit(two.a, "meanwhile").json()["id"]
        for name in "pqrs":
            two.b.http.post(f"/v1/collections/{name}/documents", json=MILL).raise_for_status()
        assert sorted(two.a.metrics()["askline_cell_up", cell] for cell in "ab") == [0, 1]
        assert "DOWN" in two.a.command("status").stdout
    assert result(two.b, f"/v1/jobs/{job_id}", eventually)["answers"][0]["text"] == "1974"
    assert [submit(two.b, key).json()["id"] for key in ("kept", "meanwhile")] == [job_id, meanwhile]


def test_a_question_that_waits_in_a_cell_that_hangs_is_answered_by_another(two):
    server = two.servers[tag_of("a")].process
    server.send_signal(signal.SIGSTOP)
    try:
        with ThreadPoolExecutor(8) as pool:
            wordings = [f"When did the mill close{'?' * n}" for n in range(1, 9)]
            assert set(pool.map(two.b.answer, wordings)) == {"1974"}
    finally:
        server.send_signal(signal.SIGCONT)
