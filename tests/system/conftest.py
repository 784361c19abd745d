import json
import os
import re
import signal
import subprocess
import tempfile
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass

import httpx
import pytest
from prometheus_client.parser import text_string_to_metric_families

from askline.settings import Settings
from askline.stack.children import ASKLINE
from askline.stack.launch import launched_stack
from askline.stack.state import find_broker, running_stack
from shared.queues.versions import published_versions
from shared.search.stores import open_store

MILL = {
    "id": "mill",
    "title": "The mill",
    "text": "The mill closed in 1974. Edith Callow built it.",
}


@dataclass
class Stack:
    settings: Settings
    process: subprocess.Popen
    http: httpx.Client

    def command(self, *arguments):
        command = [*ASKLINE, *map(str, arguments)]
        return subprocess.run(
            command, env=self.settings.environment(), capture_output=True, text=True, timeout=120
        )

    def status(self):
        return json.loads(self.command("status", "--json").stdout)

    def pids(self, service):
        return [p.pid for p in running_stack(self.settings.home).processes if p.service == service]

    def ask(self, question="When did the mill close?", **fields):
        return self.http.post("/v1/ask", json={"question": question, "cache": False, **fields})

    def submit(self, question="When did the mill close?", **fields):
        body = {"question": question, "cache": False, **fields}
        return self.http.post("/v1/jobs", json=body).raise_for_status().json()["id"]

    def job(self, job_id):
        return self.http.get(f"/v1/jobs/{job_id}").json()

    def answer(self, *question, **fields):
        answers = self.ask(*question, **fields).raise_for_status().json()["answers"]
        return answers[0]["text"] if answers else None

    def log(self):
        return (self.settings.home / "up.log").read_text()

    def redis(self):
        return find_broker(self.settings).connect()

    def is_ready(self):
        return self.http.get("/readyz").status_code == 200

    def is_settled(self, collection="default"):
        """Nothing waits, and the last commit is published, so answers are cached."""
        summary = self.http.get(f"/v1/collections/{collection}").json()
        if summary["unembedded"] or summary["unannotated"]:
            return False
        published = published_versions(self.redis()) or {}
        return published.get(collection) == open_store(self.settings).version(collection)

    def metrics(self):
        families = text_string_to_metric_families(self.http.get("/metrics").text)
        return {(s.name, *s.labels.values()): s.value for f in families for s in f.samples}

    @contextmanager
    def frozen(self, service):
        """What is sent to the service meanwhile waits in its queue."""
        pids = self.pids(service)
        for pid in pids:
            os.kill(pid, signal.SIGSTOP)
        try:
            # A stopped worker's last request for a message is still open, and must time out.
            time.sleep(1.2)
            yield
        finally:
            for pid in pids:
                with suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGCONT)

    @contextmanager
    def service(self, *arguments, until, **settings):
        """One more process on this stack's broker, once it has logged `until`."""
        joined = {"broker_url": find_broker(self.settings).url, **settings}
        environment = self.settings.but(**joined).environment()
        with tempfile.TemporaryFile("a+") as log:
            process = subprocess.Popen([*ASKLINE, *arguments], env=environment, stderr=log)
            process.log = lambda: os.pread(log.fileno(), 10**7, 0).decode()
            try:
                while until not in process.log():
                    assert process.poll() is None, process.log()
                    time.sleep(0.05)
                yield process
            finally:
                process.terminate()
                process.wait(60)

    @contextmanager
    def gateway(self, **settings):
        """A second gateway, with settings of its own."""
        with self.service("gateway", until="listening on", **settings) as process:
            url = re.search(r"listening on ([^\"]+)", process.log())[1]
            with httpx.Client(base_url=url, timeout=90, trust_env=False) as http:
                http.get("/healthz").raise_for_status()
                yield Stack(self.settings, process, http)


@pytest.fixture(scope="session")
def start_stack(tmp_path_factory):
    @contextmanager
    def start(*arguments, **settings):
        settings = Settings(**{"home": tmp_path_factory.mktemp("stack"), "port": 0} | settings)
        with (
            (settings.home / "up.log").open("w") as log,
            launched_stack(settings, *arguments, log=log) as launched,
            httpx.Client(base_url=launched.url, timeout=90, trust_env=False) as http,
        ):
            http.post("/v1/collections/default/documents", json=[MILL]).raise_for_status()
            yield Stack(settings, launched.process, http)

    return start


@pytest.fixture(scope="session")
def stack(start_stack, eventually):
    """One stack for every test that leaves it as it was."""
    with start_stack("--scale", "collection_retrieval=2", keep_unanswered_days=7) as running:
        eventually(running.is_settled)
        yield running
