"""One stack with events on, under the manual's ACL, on a Redis that fills up and fails over."""

import os
import re
import signal
import socket
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx
import pytest
import yaml

from askline.stack.children import ASKLINE
from benchmarks.faults.brokers import broker_pair
from shared.plans.side_queues import SIDE_QUEUES
from shared.plans.stages import QUEUES
from shared.queues.keys import PREFIX
from shared.queues.memory import broker_memory

ROOT = Path(__file__).parents[2]
QUESTION = "When did the mill close?"


@pytest.fixture(scope="module")
def brokers():
    rule = re.search(
        r"^ACL SETUSER .*", (ROOT / "docs/reference/redis.md").read_text(), re.MULTILINE
    )[0]
    with tempfile.TemporaryDirectory() as folder, broker_pair(Path(folder)) as pair:
        for server in (pair.master, pair.replica):
            server.client.execute_command(*rule.split())
        yield pair


@pytest.fixture(scope="module")
def stack(start_stack, brokers, eventually):
    url = brokers.url.replace("://", "://askline:PASSWORD@")
    with start_stack(broker_url=url, task_events=True, keep_unanswered_days=1) as running:
        eventually(running.is_settled)
        yield running
        for server in (brokers.master, brokers.replica):
            assert [entry["object"] for entry in server.client.acl_log()] == []


@pytest.fixture
def nowhere():
    """A port that is ours, and on which nothing answers."""
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        yield unused.getsockname()[1]


@contextmanager
def limited(brokers, room):
    """To what is used now, and `room` bytes more."""
    client = brokers.master.client
    client.config_set("maxmemory", max(1, broker_memory(client).used + room))
    try:
        yield
    finally:
        client.config_set("maxmemory", 0)


def submit(stack, total):
    return stack.http.post("/v1/batches", json={"questions": [QUESTION] * total, "mode": "fast"})


def counts_when_done(stack, accepted, eventually):
    path = f"{accepted.raise_for_status().headers['Location']}?limit=0"
    eventually(lambda: stack.http.get(path).json()["status"] == "done")
    return stack.http.get(path).json()["counts"]


def test_flower_shows_every_worker_and_the_tasks_by_stage(stack, free_port, eventually):
    service = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]["flower"]
    port, login = free_port(), ("admin", "secret")
    given = " ".join(service["command"][1:]).replace("0.0.0.0", "127.0.0.1")
    command = [*ASKLINE, *given.replace("5555", str(port)).split()]
    environment = stack.settings.environment() | {"FLOWER_BASIC_AUTH": ":".join(login)}
    flower = httpx.Client(base_url=f"http://127.0.0.1:{port}", auth=login, trust_env=False)

    def workers():
        with suppress(httpx.TransportError):
            listed = flower.get("/workers?json=1").json()["data"]
            return sorted(each["hostname"].partition("-")[0] for each in listed if each["status"])

    def tasks():
        return list(flower.get("/api/tasks").json().values())

    with flower, subprocess.Popen(command, env=environment) as process:
        try:
            eventually(lambda: workers() == sorted([*QUEUES, *SIDE_QUEUES]))
            assert flower.get("/healthcheck", auth=None).status_code == 200
            assert flower.get("/api/tasks", auth=None).status_code == 401
            secret = {"id": "safe", "text": "The combination of the safe is 4711."}
            stack.http.post("/v1/collections/vault/documents", json=secret).raise_for_status()
            answer = stack.ask(mode="thorough").json()
            wanted = {
                f"askline.{stage}" for stage in (*answer["timings_ms"], "indexer", "passages")
            }
            eventually(lambda: {t["name"] for t in tasks() if t["state"] == "SUCCESS"} == wanted)
            shown = tasks()
        finally:
            process.terminate()
    turns = {task["name"]: task["result"] for task in shown if answer["id"] in task["args"]}
    assert len(turns) == len(answer["timings_ms"])
    assert turns["askline.answer_assembly"] == "'answered'"
    assert "combination" not in str(shown)
    assert "mill" not in str(shown)


def test_new_work_is_refused_before_the_limit_and_what_fits_is_done(stack, brokers, eventually):
    with limited(brokers, room=2_000_000):
        assert stack.metrics()["askline_broker_memory_limit_bytes",] > 2_000_000
        wait_for_a_measurement(stack, eventually)
        assert "Send it in parts" in submit(stack, 1200).json()["detail"]
        accepted = []
        with stack.frozen("answer_assembly"):
            while (reply := submit(stack, 50)).status_code == 202:
                accepted.append(reply)
        assert (reply.status_code, reply.headers["Retry-After"]) == (503, "5")
        assert "maxmemory" in reply.json()["detail"]
        book = {"id": "book", "text": "A line. " * 150_000}
        assert stack.http.post("/v1/collections/books/documents", json=book).status_code == 503
        assert accepted
        for batch in accepted:
            assert counts_when_done(stack, batch, eventually)["answered"] == 50
        assert "errorstat_OOM" not in brokers.master.client.info("errorstats")
    assert stack.metrics()["askline_refusals_total", "memory"] >= 3
    eventually(stack.is_ready)


def wait_for_a_measurement(stack, eventually):
    """A round of the gateway's measures the memory, and then sweeps."""
    client = stack.redis()
    for _ in range(2):
        client.delete(f"{PREFIX}swept")
        eventually(lambda: client.exists(f"{PREFIX}swept"))


def test_delivered_answers_give_way_before_anything_is_refused(stack, brokers, eventually):
    eventually(lambda: stack.ask().status_code == 200)
    delivered, uncollected = stack.ask().json()["id"], stack.submit()
    with limited(brokers, room=broker_memory(brokers.master.client).used // 10):
        eventually(lambda: stack.http.get(f"/v1/jobs/{delivered}").status_code == 404)
        eventually(lambda: stack.job(uncollected)["status"] == "answered")
    eventually(stack.is_ready)


def test_a_full_redis_drains_and_is_named_even_if_a_worker_restarts(stack, brokers, eventually):
    eventually(lambda: stack.ask().status_code == 200)
    with stack.frozen("snippet_filtering"):
        batch = submit(stack, 150)
        brokers.master.client.config_set("maxmemory", 1)
        os.kill(stack.pids("snippet_filtering")[0], signal.SIGKILL)
    with limited(brokers, room=-(10**9)):
        assert counts_when_done(stack, batch, eventually)["answered"] == 150
        for reply in (stack.ask(), stack.http.get("/readyz")):
            assert (reply.status_code, "memory" in reply.json()["detail"]) == (503, True)
        assert [stack.metrics()["askline_stage_consuming", queue] for queue in QUEUES] == [1] * 8
    eventually(stack.is_ready)
    assert stack.answer() == "1974"


def test_a_policy_that_evicts_is_warned_of(stack, brokers, eventually):
    assert "maxmemory-policy" not in stack.log()
    brokers.master.client.config_set("maxmemory-policy", "volatile-lru")
    try:
        with stack.gateway() as starting:
            eventually(lambda: "volatile-lru, which loses accepted jobs" in starting.process.log())
    finally:
        brokers.master.client.config_set("maxmemory-policy", "noeviction")


def test_every_service_follows_a_failover_behind_one_address(stack, brokers, nowhere, eventually):
    eventually(lambda: stack.ask().status_code == 200)
    before, batch = {queue: stack.pids(queue) for queue in QUEUES}, submit(stack, 60)
    brokers.fail_over()
    # Cut off, the old master passes on nothing of the new one's.
    brokers.replica.client.replicaof("127.0.0.1", nowhere)
    assert counts_when_done(stack, batch, eventually)["answered"] == 60
    assert stack.answer() == "1974"
    note = {"id": "note", "text": "A note."}
    assert stack.http.post("/v1/collections/notes/documents", json=note).json()["added"] == 1
    eventually(lambda: brokers.master.client.pubsub_channels(f"{PREFIX}replies:*"))
    eventually(stack.is_ready)
    pongs = stack.command("celery", "inspect", "ping", "--timeout", 3).stdout.count("pong")
    assert pongs == len(QUEUES) + len(SIDE_QUEUES)
    assert {queue: stack.pids(queue) for queue in QUEUES} == before


def test_a_replica_is_named_as_the_cause(stack, brokers, nowhere):
    master = brokers.master.client
    master.replicaof("127.0.0.1", nowhere)
    try:
        for reply in (stack.ask(), stack.http.get("/readyz")):
            assert (reply.status_code, "read-only" in reply.json()["detail"]) == (503, True)
    finally:
        master.replicaof("NO", "ONE")
    assert stack.answer() == "1974"
