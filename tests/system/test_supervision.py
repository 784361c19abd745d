"""Killing, stopping and replacing the stack's processes."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from askline.stack.children import ASKLINE
from askline.stack.state import running_stack
from shared.queues.broker import connect, record_key
from shared.settings import Settings


def still_running(processes):
    def runs(process):
        try:
            return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return list(filter(runs, processes))


def stop_and_check(stack, number, eventually):
    family = psutil.Process(stack.process.pid).children(recursive=True)
    socket_folder = Path(
        running_stack(stack.settings.home).broker_url.removeprefix("unix://")
    ).parent
    stack.process.send_signal(number)
    assert stack.process.wait(30) == (-number if number == signal.SIGKILL else 0)
    eventually(lambda: not still_running(family), seconds=5)
    assert running_stack(stack.settings.home) is None
    return socket_folder


def test_what_dies_is_restarted_and_ctrl_c_leaves_nothing(start_stack, eventually):
    with start_stack() as stack:
        for service in ("snippet_filtering", "gateway", "broker"):
            (pid,) = stack.pids(service)
            os.kill(pid, signal.SIGKILL)
            eventually(lambda: stack.pids(service) not in ([], [pid]))  # noqa: B023
            eventually(lambda: stack.http.get("/readyz").is_success)
            assert stack.answer(timeout_ms=60_000) == "1974"
        assert not stop_and_check(stack, signal.SIGINT, eventually).exists()


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's parent-death signal")
def test_a_frozen_stage_is_seen_and_its_jobs_survive_a_kill(start_stack, eventually):
    with start_stack() as stack:
        (pid,) = stack.pids("question_analysis")
        os.killpg(pid, signal.SIGSTOP)
        assert "question_analysis" in eventually(
            lambda: stack.http.get("/readyz").json().get("detail")
        )
        body = {"question": "When did the mill close?", "timeout_ms": 90_000}
        good, poison = (stack.http.post("/v1/jobs", json=body).json()["id"] for _ in range(2))
        client = connect(running_stack(stack.settings.home).broker_url)
        client.hset(record_key(poison), "attempts:collection:question_analysis", 3)
        assert stack.http.get(f"/v1/jobs/{good}").json()["status"] == "pending"
        assert stack.status()["queues"]["question_analysis"] >= 1
        assert stack.ask(timeout_ms=200).status_code == 504

        os.kill(pid, signal.SIGKILL)
        assert eventually(lambda: stack.http.get(f"/v1/jobs/{good}").json()["answers"])
        failure = eventually(lambda: stack.http.get(f"/v1/jobs/{poison}").json()["error"])
        assert "died on this question 3 times" in failure["detail"]
        shutil.rmtree(stop_and_check(stack, signal.SIGKILL, eventually))


@pytest.mark.skipif(not shutil.which("redis-server"), reason="needs Debian's redis-server")
def test_an_outside_redis_serves_the_stack_and_a_lone_worker(
    start_stack, eventually, free_port, tmp_path
):
    port = free_port()
    server = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    with subprocess.Popen(
        [*server, "--requirepass", "pw"], cwd=tmp_path, stdout=subprocess.PIPE
    ) as redis:
        try:
            next(line for line in redis.stdout if b"Ready to accept" in line)
            with start_stack(broker_url=f"redis://:pw@127.0.0.1:{port}/3") as stack:
                assert stack.pids("broker") == []
                os.killpg(stack.pids("answer_assembly")[0], signal.SIGSTOP)
                elsewhere = Settings(home=tmp_path, broker_url=stack.settings.broker_url)
                command = [*ASKLINE, "worker", "answer_assembly"]
                with subprocess.Popen(
                    command, env=elsewhere.environment(), stderr=subprocess.PIPE
                ) as worker:
                    try:
                        next(line for line in worker.stderr if b"consuming" in line)
                        assert stack.answer(timeout_ms=60_000) == "1974"
                    finally:
                        worker.terminate()
                assert worker.returncode == 0
                stop_and_check(stack, signal.SIGTERM, eventually)
        finally:
            redis.terminate()


def test_a_stage_that_cannot_load_stops_the_stack_with_the_reason(tmp_path):
    environment = Settings(home=tmp_path, port=0, reader=tmp_path).environment()
    ran = subprocess.run(
        [*ASKLINE, "up"], env=environment, capture_output=True, text=True, timeout=90
    )
    assert ran.returncode == 2
    assert "has no model.onnx" in ran.stderr
    assert "answer_assembly could not start" in ran.stderr
