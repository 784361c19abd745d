"""Killing, stopping, scaling and restarting the stack's processes."""

import os
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from askline.settings import Settings
from askline.stack.children import ASKLINE
from askline.stack.state import running_stack


def still_running(processes):
    def runs(process):
        try:
            return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return list(filter(runs, processes))


def stop_and_check(stack, number, eventually, meanwhile=lambda: None):
    family = psutil.Process(stack.process.pid).children(recursive=True)
    socket = Path(running_stack(stack.settings.home).broker_url.removeprefix("unix://"))
    stack.process.send_signal(number)
    meanwhile()
    assert stack.process.wait(45) == (-number if number == signal.SIGKILL else 0)
    eventually(lambda: not still_running(family), seconds=5)
    assert running_stack(stack.settings.home) is None
    return socket.parent


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's parent-death signal")
def test_jobs_survive_a_kill_of_everything_and_sigterm_drains(start_stack, eventually):
    with start_stack() as stack, stack.frozen("snippet_filtering"):
        waiting = stack.submit(timeout_ms=120_000)
        assert "snippet_filtering" in eventually(
            lambda: stack.http.get("/readyz").json().get("detail")
        )
        status = stack.status()
        assert (status["bottleneck"], status["queues"]["snippet_filtering"]) == (
            "snippet_filtering",
            1,
        )
        assert stack.job(waiting)["status"] == "pending"
        assert stack.ask(timeout_ms=200).status_code == 504
        shutil.rmtree(stop_and_check(stack, signal.SIGKILL, eventually))

    with start_stack(home=stack.settings.home) as stack, ThreadPoolExecutor(3) as pool:
        assert eventually(lambda: stack.job(waiting)["answers"])[0]["text"] == "1974"
        (reader,) = stack.pids("answer_assembly")
        os.kill(reader, signal.SIGSTOP)
        asking = [pool.submit(stack.answer) for _ in range(3)]
        eventually(lambda: stack.metrics()["askline_jobs_in_flight",] == 3)

        def thaw():
            time.sleep(1)
            os.kill(reader, signal.SIGCONT)

        assert not stop_and_check(stack, signal.SIGTERM, eventually, thaw).exists()
        assert [answer.result() for answer in asking] == ["1974"] * 3
        assert '"level": "error"' not in stack.log()


def test_scaling_by_hand_and_by_queue_wait_and_a_job_that_hangs(start_stack, eventually, site):
    def search(request):
        time.sleep(5 if "hang" in request.query["q"] else 0.5)
        return {"results": []}

    def replicas(stage):
        return stack.http.get("/v1/stages").json()["stages"][stage]["replicas"]

    site.routes["/search"] = search
    web = {"searxng_url": site.url, "web_allow": "127.0.0.1", "web_requests_per_second": 100}
    with start_stack("--autoscale", stage_seconds=3, **web) as stack:
        assert stack.command("scale", "snippet_filtering=2").stdout.startswith("snippet_filtering")
        eventually(lambda: replicas("snippet_filtering") == 2)
        retiring = psutil.Process(stack.pids("snippet_filtering")[1])
        stack.command("scale", "snippet_filtering=1")
        eventually(lambda: not still_running([retiring]) and replicas("snippet_filtering") == 1)
        assert "choose a stage" in stack.command("scale", "indexer=2").stderr

        jobs = [stack.submit(f"Zzz {number}?", timeout_ms=120_000) for number in range(12)]
        eventually(lambda: len(stack.pids("web_retrieval")) == 2)
        assert "Bottleneck: web_retrieval. Try" in stack.command("status").stdout
        eventually(lambda: {stack.job(job)["status"] for job in jobs} == {"no_answer"})

        stack.submit("Zzz hang?")
        eventually(lambda: f"web_retrieval ended with status {-signal.SIGALRM}" in stack.log())
        stop_and_check(stack, signal.SIGINT, eventually, lambda: second_ctrl_c(stack))


def second_ctrl_c(stack):
    time.sleep(0.5)
    stack.process.send_signal(signal.SIGINT)


def test_a_stage_that_cannot_load_stops_the_stack_with_the_reason(tmp_path):
    environment = Settings(home=tmp_path, port=0, reader=tmp_path).environment()
    ran = subprocess.run(
        [*ASKLINE, "up"], env=environment, capture_output=True, text=True, timeout=90
    )
    assert ran.returncode == 2
    assert "has no model.onnx" in ran.stderr
    assert "answer_assembly could not start" in ran.stderr
