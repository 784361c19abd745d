"""Timing several systems in one run. They take turns, since a shared machine's speed drifts."""

import asyncio
import math
import multiprocessing
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from pathlib import Path

from askline.evaluation.load_generator import Sample, loading
from askline.local.pipeline import Pipeline
from askline.settings import Settings
from benchmarks.data import AT_ONCE
from benchmarks.peers import Peer
from benchmarks.processes import processor_seconds
from benchmarks.stored import passages_with_vectors
from shared.contracts.request import Mode, Question
from shared.contracts.result import Result
from shared.search.collection_folder import CollectionFolder

TURN_QUESTIONS = 75
WARM_UP = "When did the mill close?"

# Gives a result for each question, and the seconds that all of them took.
Ask = Callable[[Sequence[Question]], tuple[list[Result], float]]


@dataclass
class Timed:
    """`results` are by the question's number."""

    results: dict[int, Result] = field(default_factory=dict)
    seconds: float = 0.0


def take_turns(
    systems: Mapping[str, Ask], questions: Sequence[Question], every: Mapping[str, int]
) -> dict[str, Timed]:
    """A system that is named in `every` gets only every Nth question.

    Each starts at another place, so that none follows another to questions that it has just asked.
    """
    timed = {name: Timed() for name in systems}
    turns = math.ceil(len(questions) / TURN_QUESTIONS)
    for turn in range(turns):
        for place, (name, ask) in enumerate(systems.items()):
            own = range(0, len(questions), every.get(name, 1))
            if numbers := own[(turn + place * turns // len(systems)) % turns :: turns]:
                results, seconds = ask([questions[number] for number in numbers])
                timed[name].results.update(zip(numbers, results, strict=True))
                timed[name].seconds += seconds
    return timed


class ThroughTheGateway:
    """Timed by the clock. `costs` has each service's processor time, in seconds."""

    def __init__(self, url: str, home: Path, mode: Mode, collections: set[str]) -> None:
        self._url, self._home, self._mode = url, home, mode
        self.costs: dict[str, float] = defaultdict(float)
        asyncio.run(self._send(_warm_ups(collections) * AT_ONCE))

    def __call__(self, questions: Sequence[Question]) -> tuple[list[Result], float]:
        before = processor_seconds(self._home)
        samples = asyncio.run(self._send(questions))
        for service, seconds in processor_seconds(self._home).items():
            self.costs[service] += seconds - before[service]
        return [Result.model_validate(s.body) for s in samples], max(s.ended for s in samples)

    async def _send(self, questions: Sequence[Question]) -> list[Sample]:
        asked = (each.but(mode=self._mode, cache=False) for each in questions)
        async with loading(self._url) as load:
            return await load.closed_loop(
                [q.model_dump(exclude_unset=True) for q in asked], AT_ONCE
            )


@contextmanager
def in_processes(
    system: str, count: int, settings: Settings, collections: set[str]
) -> Iterator[Ask]:
    """`system` is `askline`, or a module of `peers`. The processes share the questions."""
    spawn = multiprocessing.get_context("spawn")
    with ExitStack() as running:
        pools = [running.enter_context(ProcessPoolExecutor(1, spawn)) for _ in range(count)]

        def run(shares: list[Sequence[Question]]) -> list[tuple[list[Result], float]]:
            pairs = zip(pools, shares, strict=True)
            futures = [pool.submit(_work, system, settings, share) for pool, share in pairs]
            return [future.result() for future in futures]

        def ask(questions: Sequence[Question]) -> tuple[list[Result], float]:
            done = run([questions[number::count] for number in range(count)])
            results = [done[i % count][0][i // count] for i in range(len(questions))]
            return results, sum(seconds for _, seconds in done) / count

        run([_warm_ups(collections)] * count)
        yield ask


def _warm_ups(collections: set[str]) -> list[Question]:
    return [Question(question=WARM_UP, collection=name) for name in sorted(collections)]


def _work(
    system: str, settings: Settings, questions: Sequence[Question]
) -> tuple[list[Result], float]:
    """By processor time, so that the idle stack beside it does not count against it."""
    began = time.process_time()
    if system == "askline":
        results = list(map(_pipeline(settings).ask, questions))
    else:
        results = [_as_result(_peer(system, settings.home, q.collection), q) for q in questions]
    return results, time.process_time() - began


_pipeline = cache(Pipeline)


@cache
def _peer(system: str, home: Path, collection: str) -> Peer:
    load = import_module(f"benchmarks.peers.{system}").load
    peer: Peer = load(*passages_with_vectors(CollectionFolder(home, collection)))
    return peer


def _as_result(peer: Peer, asked: Question) -> Result:
    answers = list(filter(None, [peer(asked.question)]))
    return Result(id="", question=asked.question, status="answered", answers=answers)
