"""The most questions a second that one Redis, one gateway and one core of PostgreSQL can serve.

Each is a second over the processor time that a question costs it. The stages do no work: they
hand on what the real ones found for the same question, so every message has its true size.
With a database, `collection_retrieval` stays real, since its reads are the database's work.
"""

import asyncio
import multiprocessing
import subprocess
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import partial
from itertools import cycle, islice
from pathlib import Path

from askline.evaluation.load_generator import Body, loading
from askline.local.loading import load_stage
from askline.local.pipeline import Pipeline
from askline.settings import Settings
from askline.stack.children import ASKLINE
from askline.stack.sockets import address_of, listen
from benchmarks.clocks import Clock, clock_of, database_clock
from benchmarks.data import Bench, bodies
from benchmarks.faults.brokers import Server
from benchmarks.rows import Row
from shared.contracts.findings import Findings
from shared.contracts.job import Job, Stage
from shared.contracts.request import Question
from shared.plans.stages import RETRIEVAL, STAGES
from shared.queues.broker import Broker
from shared.queues.settings import WorkerSettings
from shared.queues.worker import Worker

DISTINCT, AT_ONCE = 100, 16
TURNS, ASKED_IN_A_TURN = 10, 300
WALL = "wall clock"

# What a stage found, by question.
Found = dict[str, Findings]


@dataclass
class _Stack:
    """`seconds` has the time that each of the `clocks` has run on during its turns."""

    url: str
    clocks: Mapping[str, Clock]
    seconds: dict[str, float] = field(default_factory=lambda: defaultdict(float))


def without_work(bench: Bench) -> Iterator[Row]:
    """A stack with task events and one without take turns, since the machine's speed drifts."""
    bench.collection("squad")
    questions = bodies(bench.shuffled_squad_questions()[:DISTINCT])
    found = _record(bench.settings, questions)
    setups = {"events off": False} | ({} if bench.settings.database_url else {"events on": True})
    with ExitStack() as running:
        stacks = {
            name: _start_stack(running, bench.settings.but(task_events=events), found)
            for name, events in setups.items()
        }
        for stack in stacks.values():
            asyncio.run(_ask(stack.url, questions, 1))
        for _ in range(TURNS):
            for stack in stacks.values():
                before = {part: clock() for part, clock in stack.clocks.items()}
                asyncio.run(_ask(stack.url, islice(cycle(questions), ASKED_IN_A_TURN), AT_ONCE))
                for part, clock in stack.clocks.items():
                    stack.seconds[part] += clock() - before[part]
    for name, stack in stacks.items():
        yield name, _figures(stack.seconds)


def _start_stack(running: ExitStack, settings: Settings, found: Mapping[str, Found]) -> _Stack:
    scratch = running.enter_context(tempfile.TemporaryDirectory())
    running.callback((server := Server(Path(scratch, "broker"))).kill)
    settings = settings.but(broker_url=f"redis://127.0.0.1:{server.port}")
    workers = [_start_worker(running, name, settings, found[name]) for name in STAGES]
    listener = running.enter_context(listen("127.0.0.1", 0))
    command = [*ASKLINE, "gateway", "--socket", str(listener.fileno())]
    gateway = subprocess.Popen(command, env=settings.environment(), pass_fds=[listener.fileno()])
    running.callback(running.enter_context(gateway).terminate)
    parts = {"redis": [server.process.pid], "gateway": [gateway.pid], "workers": workers}
    clocks = {name: clock_of(pids) for name, pids in parts.items()}
    if settings.database_url:
        clocks["database"] = database_clock(settings.database_url)
    return _Stack(address_of(listener), clocks | {WALL: time.perf_counter})


def _record(settings: Settings, questions: Sequence[Body]) -> dict[str, Found]:
    found: dict[str, Found] = {name: {} for name in STAGES}

    def recording(stage: Stage, notes: Found, job: Job) -> Job:
        done = stage(job)
        notes[job.request.question] = done.findings
        return done

    pipeline = Pipeline(settings)
    pipeline.stages = {n: partial(recording, load_stage(n, settings), found[n]) for n in STAGES}
    for question in questions:
        pipeline.ask(Question(**question))
    return found


def _start_worker(running: ExitStack, name: str, settings: Settings, found: Found) -> int:
    context = multiprocessing.get_context("spawn")
    process = context.Process(target=_replay, args=(name, settings, found))
    process.start()
    running.callback(process.kill)
    return process.pid or 0


def _replay(name: str, settings: Settings, found: Found) -> None:
    broker = Broker(settings.broker_url or "", settings)
    worker = Worker(name, broker, settings.only(WorkerSettings), None)
    if settings.database_url and name == RETRIEVAL:
        worker.on_jobs(load_stage(name, settings))
    else:
        worker.on_jobs(lambda job: job.but(findings=found[job.request.question]))
    worker.run(1, None)


async def _ask(url: str, questions: Iterable[Body], at_once: int) -> None:
    async with loading(url) as load:
        samples = await load.closed_loop(questions, at_once)
    if failed := [sample.body for sample in samples if sample.status != 200]:
        raise RuntimeError(f"A question failed: {failed[0]}")


def _figures(seconds: Mapping[str, float]) -> dict[str, float]:
    each = {part: total / (TURNS * ASKED_IN_A_TURN) for part, total in seconds.items()}
    figures = {"per_second": 1 / each.pop(WALL)}
    for part, own in each.items():
        figures |= {f"{part}_ms": 1000 * own, f"{part}_per_second_per_core": 1 / own}
    return figures
