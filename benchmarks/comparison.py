"""Accuracy and throughput side by side: the stack in each mode, one process, and the peers."""

import asyncio
import multiprocessing
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from statistics import fmean
from threading import Barrier
from typing import get_args

from askline.evaluation.answers import best_f1, exact_match
from askline.evaluation.load_generator import Sample, loading, per_second
from askline.local.pipeline import Pipeline
from askline.questions import QuestionRow
from askline.stack.children import usable_cores
from benchmarks.data import AT_ONCE, Bench, bodies
from benchmarks.processes import processor_seconds
from benchmarks.rows import Row
from shared.contracts.request import Mode, Question

# Haystack is so slow that it gets every Nth of the questions; one process needs only a speed.
HAYSTACK_EVERY = 8
ALONE_EVERY = 4


def compare(bench: Bench) -> Iterator[Row]:
    """Each row starts afresh, so nothing has seen its questions."""
    rows = bench.squad_questions()
    bench.collection("squad")
    yield "plain loop", _in_processes(bench, "plain_loop", rows, usable_cores())
    for mode in get_args(Mode):
        with bench.stack() as url:
            before = processor_seconds(bench.settings.home)
            samples = asyncio.run(_ask(url, rows, mode))
            after = processor_seconds(bench.settings.home)
        answers = ["".join(a["text"] for a in sample.body["answers"][:1]) for sample in samples]
        costs = {f"{name} ms": 1000 * (after[name] - before[name]) / len(rows) for name in after}
        yield f"askline {mode}", _scored(rows, answers, per_second(samples))
        yield f"cost of {mode}", costs
    yield "one process", _in_processes(bench, "askline", rows[::ALONE_EVERY], 1)
    yield "haystack", _in_processes(bench, "haystack_qa", rows[::HAYSTACK_EVERY], usable_cores())


async def _ask(url: str, rows: Sequence[QuestionRow], mode: Mode) -> list[Sample]:
    async with loading(url) as load:
        return await load.closed_loop(bodies(rows, mode=mode, min_confidence=0), AT_ONCE)


def _scored(rows: Sequence[QuestionRow], answers: Sequence[str], rate: float) -> dict[str, float]:
    pairs = [(answer, row.answers or []) for answer, row in zip(answers, rows, strict=True)]
    return {
        "questions": len(rows),
        "exact_match": 100 * fmean(exact_match(*pair) for pair in pairs),
        "f1": 100 * fmean(best_f1(*pair) for pair in pairs),
        "per_second": rate,
    }


def _in_processes(
    bench: Bench, system: str, rows: Sequence[QuestionRow], processes: int
) -> dict[str, float]:
    """The clock starts when every process has loaded, and the processes' rates are added."""
    shares = [rows[number::processes] for number in range(processes)]
    spawn = multiprocessing.get_context("spawn")
    with spawn.Manager() as manager, ProcessPoolExecutor(processes, spawn) as pool:
        loaded = manager.Barrier(processes)
        futures = [pool.submit(_work, bench, system, share, loaded) for share in shares]
        done = [future.result() for future in futures]
    rate = sum(len(answers) / seconds for answers, seconds in done)
    return _scored(
        [r for s in shares for r in s], [a for answers, _ in done for a in answers], rate
    )


def _work(
    bench: Bench, system: str, rows: Sequence[QuestionRow], loaded: Barrier
) -> tuple[list[str], float]:
    try:
        answer = _load(bench, system)
        answer("When did the mill close?")
    finally:
        loaded.wait()
    began = time.perf_counter()
    return [answer(row.question) for row in rows], time.perf_counter() - began


def _load(bench: Bench, system: str) -> Callable[[str], str]:
    if system != "askline":
        module = import_module(f"benchmarks.peers.{system}")
        peer: Callable[[str], str] = module.load(list(bench.documents("squad")))
        return peer
    pipeline = Pipeline(bench.settings)

    def answer(question: str) -> str:
        result = pipeline.ask(Question(question=question, collection="squad", min_confidence=0))
        return "".join(found.text for found in result.answers[:1])

    return answer
