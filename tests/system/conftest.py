import json
import subprocess
from contextlib import contextmanager
from dataclasses import dataclass

import httpx
import pytest

from askline.stack.children import ASKLINE
from askline.stack.launch import launched_stack
from askline.stack.state import running_stack
from shared.settings import Settings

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
        return self.http.post("/v1/ask", json={"question": question, **fields})

    def answer(self, *question, **fields):
        answers = self.ask(*question, **fields).raise_for_status().json()["answers"]
        return answers[0]["text"] if answers else None

    def log(self):
        return (self.settings.home / "up.log").read_text()


@pytest.fixture(scope="session")
def start_stack(tmp_path_factory):
    @contextmanager
    def start(*arguments, **settings):
        settings = Settings(home=tmp_path_factory.mktemp("stack"), port=0, **settings)
        with (
            (settings.home / "up.log").open("w") as log,
            launched_stack(settings, *arguments, log=log) as launched,
            httpx.Client(base_url=launched.url, timeout=90, trust_env=False) as http,
        ):
            http.post("/v1/collections/default/documents", json=[MILL]).raise_for_status()
            yield Stack(settings, launched.process, http)

    return start
