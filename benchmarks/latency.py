"""How long things take: a question, the queues around it, a definition, and starting up."""

import asyncio
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from statistics import fmean, median

from askline.demo import SAMPLES
from askline.evaluation.load_generator import Sample, by_stage, loading, per_second, summarize
from askline.evaluation.load_report import LOAD_SHARE
from askline.local.pipeline import Pipeline
from askline.question_files import read_questions
from askline.questions import QuestionRow
from askline.settings import Settings
from askline.stack.children import ASKLINE
from askline.stack.launch import launched_stack
from benchmarks.data import AT_ONCE, Bench, bodies
from benchmarks.definitions.scores import with_collection
from benchmarks.processes import megabytes, processor_seconds
from benchmarks.rows import Row
from shared.search.collection_folder import CollectionFolder

ROUNDS = 5
QUIET_QUESTIONS, CAPACITY_SECONDS, LOAD_SECONDS = 60, 5, 12
COLD_RUNS = 5


def through_the_stack(bench: Bench) -> Iterator[Row]:
    """In a new data folder, where no earlier job or other collection adds to the idle memory."""
    built = CollectionFolder(bench.settings.home, bench.collection("squad"))
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch)
        if not bench.settings.database_url:
            shutil.copytree(built.path, CollectionFolder(home, built.name).path)
        apart = replace(bench, settings=bench.settings.but(home=home))
        began = time.perf_counter()
        with launched_stack(apart.settings):
            ready = time.perf_counter() - began
            yield "start", {"ready_seconds": ready, "idle_megabytes": sum(megabytes(home).values())}
        with apart.stack() as url:
            yield "with a reader for each core", {"idle_megabytes": sum(megabytes(home).values())}
            yield from asyncio.run(_quiet_then_loaded(apart, url))


async def _quiet_then_loaded(bench: Bench, url: str) -> list[Row]:
    """One at a time, a stage's run time is its processor time, and the rest is overhead.

    The machine's speed drifts, so each round measures the capacity again before it is loaded.
    """
    questions, home = iter(bodies(bench.shuffled_squad_questions())), bench.settings.home
    quiet: list[Sample] = []
    loaded: list[Sample] = []
    capacities, spent_ms = [], 0.0
    async with loading(url) as load:
        await load.closed_loop(islice(questions, 20), 2)
        for seed in range(ROUNDS):
            before = sum(processor_seconds(home).values())
            quiet += await load.closed_loop(islice(questions, QUIET_QUESTIONS), 1)
            spent_ms += 1000 * (sum(processor_seconds(home).values()) - before)
            full = await load.closed_loop(load.during(CAPACITY_SECONDS, questions), AT_ONCE)
            capacities.append(per_second(full))
            rate = LOAD_SHARE * capacities[-1]
            loaded += await load.open_loop(questions, rate, LOAD_SECONDS, seed)
    run_ms = sum(t["run"] for sample in quiet for t in sample.body["timings_ms"].values())
    return [
        ("quiet", _latencies(quiet) | {"overhead_ms": (spent_ms - run_ms) / len(quiet)}),
        ("at 70% of capacity", _latencies(loaded) | {"capacity": fmean(capacities)}),
        *((f"stage {name}", figures) for name, figures in by_stage(quiet).items()),
    ]


def _latencies(samples: Sequence[Sample]) -> dict[str, float]:
    """Without the rate, which would count the time between the rounds."""
    return {name: value for name, value in summarize(samples).items() if name != "per_second"}


def definitions(bench: Bench) -> Iterator[Row]:
    """In one process, as a stack would spend the run annotating the biographies."""
    lives = with_collection(bench, "people", bench.documents("people"))
    asked = read_questions(bench.data / "people/infobox-questions.jsonl")
    facts = bench.shuffled_squad_questions()[: 2 * len(asked)]
    yield (
        "",
        {
            "fact_median_ms": _median_ms(bench.settings, bench.collection("squad"), facts),
            "person_median_ms": _median_ms(lives.settings, "people", asked),
        },
    )


def _median_ms(settings: Settings, collection: str, rows: Sequence[QuestionRow]) -> float:
    pipeline, times = Pipeline(settings), []
    for row in rows:
        began = time.perf_counter()
        pipeline.ask(row.asked(collection=collection))
        times.append(1000 * (time.perf_counter() - began))
    return median(times)


def cold_start(bench: Bench) -> Iterator[Row]:
    """Whole commands, each a new process; `ask` on the sample documents."""

    def seconds(*arguments: str) -> float:
        began = time.perf_counter()
        subprocess.run([*ASKLINE, *arguments], check=True, capture_output=True)
        return time.perf_counter() - began

    figures = {"help_seconds": median(seconds("--help") for _ in range(COLD_RUNS))}
    with tempfile.TemporaryDirectory() as home:
        for name, annotate in (("unannotated", "later"), ("annotated", "now")):
            seconds("ingest", str(SAMPLES), "--home", home, "--annotate", annotate)
            ask = ("ask", "When did the mill close?", "--home", home)
            figures[f"ask_{name}_seconds"] = median(seconds(*ask) for _ in range(COLD_RUNS))
    yield "", figures
