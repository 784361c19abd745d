"""Accuracy and throughput side by side: the stack in each mode, one process, and the peers."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from statistics import fmean
from typing import Any, get_args

from askline.evaluation.answers import best_f1, exact_match
from askline.evaluation.keys import KeyedQuestion, judge, read_keyed_questions
from askline.local.annotating import annotate_collection
from askline.questions import QuestionRow
from askline.stack.children import usable_cores
from benchmarks.data import Bench
from benchmarks.real.manuals import PAGES, pages_under
from benchmarks.real.run import Run
from benchmarks.rows import Row
from benchmarks.turns import Ask, ThroughTheGateway, Timed, in_processes, take_turns
from shared.contracts.request import Mode, Question
from shared.contracts.result import Result

# On SQuAD, Haystack is so slow that it gets every Nth question.
HAYSTACK_EVERY = 8

Figures = dict[str, float]


@dataclass(frozen=True)
class Case:
    """`score` gives the figures of one result, of which the means are reported."""

    question: Question
    score: Callable[[Result], Figures]


def compare(run: Run) -> Iterator[Row]:
    """The manuals are optional."""
    bench = run.bench
    options: dict[str, Any] = {"collection": bench.collection("squad"), "min_confidence": 0}
    facts = [Case(row.asked(**options), partial(_by_f1, row)) for row in bench.squad_questions()]
    manuals = list(_manual_cases(run)) if run.manuals else []
    for suffix, cases in (("", facts), (" on the manuals", manuals)):
        if cases:
            for name, figures in _systems(bench, cases, HAYSTACK_EVERY if cases is facts else 1):
                yield name + suffix, figures


def _systems(bench: Bench, cases: Sequence[Case], haystack_every: int) -> Iterator[Row]:
    questions, cores, settings = [case.question for case in cases], usable_cores(), bench.settings
    names = {question.collection for question in questions}
    with ExitStack() as running:
        url = running.enter_context(bench.stack())
        modes = {m: ThroughTheGateway(url, settings.home, m, names) for m in get_args(Mode)}
        systems: dict[str, Ask] = {f"askline {mode}": ask for mode, ask in modes.items()}
        for name, system, count in (
            ("plain loop", "plain_loop", cores),
            ("one process", "askline", 1),
            # What the cores can give with no queues, and so the most that the stack could reach.
            ("a process on each core", "askline", cores),
            ("haystack", "haystack_qa", cores),
        ):
            systems[name] = running.enter_context(in_processes(system, count, settings, names))
        timed = take_turns(systems, questions, {"haystack": haystack_every})
    for name in systems:
        yield name, _scored(cases, timed[name])
    for mode, ask in modes.items():
        yield f"cost of {mode}", {f"{n} ms": 1000 * s / len(cases) for n, s in ask.costs.items()}


def _manual_cases(run: Run) -> Iterator[Case]:
    """Those that the manuals cover, since the peers never decline."""
    for name, pattern in PAGES.items():
        run.askline.ingest(name, pages_under(run.manuals, pattern))
        annotate_collection(run.bench.settings, name)
        for row in read_keyed_questions(run.bench.data / f"manuals/{name}.jsonl"):
            if row.covered:
                yield Case(Question(question=row.question, collection=name), partial(_by_keys, row))


def _by_f1(row: QuestionRow, result: Result) -> Figures:
    pair = "".join(answer.text for answer in result.answers[:1]), row.answers or []
    return {"exact_match": exact_match(*pair), "f1": best_f1(*pair)}


def _by_keys(row: KeyedQuestion, result: Result) -> Figures:
    return {verdict: judge(row, result) == verdict for verdict in ("right", "wrong")}


def _scored(cases: Sequence[Case], timed: Timed) -> Figures:
    scores = [cases[number].score(result) for number, result in timed.results.items()]
    means = {name: 100 * fmean(each[name] for each in scores) for name in scores[0]}
    return {"questions": len(scores), **means, "per_second": len(scores) / timed.seconds}
