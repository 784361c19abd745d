"""Fitting the confidence model to candidates whose rightness is known."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from services.answer_assembly.spans.candidates import Candidate, SpanFinder, passage_candidates
from services.answer_assembly.spans.confidence import Confidence
from services.answer_assembly.spans.question import SpanQuestion
from services.answer_assembly.spans.windows import EFFORTS, windows
from shared.contracts.errors import InputError
from shared.contracts.job import Job
from shared.contracts.request import Mode

# The default threshold answers this share of the questions that the collection covers.
ANSWERED_SHARE = 0.85
# Windows with less chance than this are seldom read, and cost as much as any.
MIN_CHANCE = 0.02

# Each window's chance, with its candidates.
ReadWindows = list[tuple[float, list[Candidate]]]


@dataclass(frozen=True)
class Trial:
    windows: ReadWindows
    covered: bool
    is_right: Callable[[str], bool]


def read_everything(job: Job, find_spans: SpanFinder) -> ReadWindows:
    question = SpanQuestion.of(job)
    return [
        (w.chance, passage_candidates(find_spans, question, w.passage, w.passage_chance))
        for w in windows(job.findings.sources.passages, EFFORTS[job.request.mode].shares[0])
        if w.chance >= MIN_CHANCE
    ]


def calibrate(trials: Sequence[Trial], mode: Mode) -> tuple[Confidence, dict[str, float]]:
    judged = [
        (candidate.features, trial.is_right(candidate.text))
        for trial in trials
        for _, candidates in trial.windows
        for candidate in candidates
    ]
    if len({right for _, right in judged}) < 2:
        raise InputError(
            "Fitting needs both right and wrong answers, and these questions gave one kind."
        )
    model = Confidence.fit(judged)
    outcomes = [(trial.covered, *_first_answer(trial, model, mode)) for trial in trials]
    covered = [confidence for is_covered, confidence, _ in outcomes if is_covered]
    uncovered = [confidence for is_covered, confidence, _ in outcomes if not is_covered]
    model.no_answer_below = line = round(float(np.quantile(covered, 1 - ANSWERED_SHARE)), 3)
    return model, {
        "no_answer_below": line,
        "right": fmean(right for is_covered, _, right in outcomes if is_covered),
        "answered": fmean(confidence >= line for confidence in covered),
        "declined_uncovered": fmean(confidence < line for confidence in uncovered),
    }


def _first_answer(trial: Trial, model: Confidence, mode: Mode) -> tuple[float, bool]:
    best = (0.0, False)
    for chance, candidates in trial.windows:
        if not EFFORTS[mode].is_sure(best[0], chance):
            best = max(
                [best, *((model.of(c.features), trial.is_right(c.text)) for c in candidates)]
            )
    return best
