"""Fitting the confidence of spans and of passages, and their threshold, on several collections."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from statistics import fmean

import numpy as np

from askline.local.pipeline import Pipeline
from askline.output.progress import with_progress
from askline.settings import Settings
from askline.training.question_sets import Case, QuestionSet, make_collections
from askline.training.remembering import remembering
from services.answer_assembly.choosing import Choices
from services.answer_assembly.passages import scoring
from services.answer_assembly.passages.quotes import passage_answer
from services.answer_assembly.passages.scoring import PassageConfidence
from services.answer_assembly.spans import confidence as spans
from services.answer_assembly.spans.methods import Method
from services.answer_assembly.spans.question import SpanQuestion
from services.answer_assembly.stage import Models, assemble, load_models
from services.answer_assembly.training.calibration import read_everything
from shared.contracts.job import Job
from shared.contracts.request import DEFAULT_LAYERS, Question
from shared.contracts.result import Answer, Result
from shared.learning.linear import Logistic
from shared.plans.kinds import plan_of
from shared.plans.routing import route
from shared.plans.signatures import as_stage
from shared.plans.stages import ASSEMBLY

# The thresholds are the lowest at which this share of the uncovered questions is declined.
DECLINED_SHARE = 0.75
# One question in this many is asked by its words alone, as before the vectors are made.
WITHOUT_VECTORS_EVERY = 8
SURE = 0.8


@dataclass(frozen=True)
class Trial:
    """A question as it reaches answer_assembly."""

    set_name: str
    weight: float
    case: Case
    job: Job


def train_forms(settings: Settings, sets: Sequence[QuestionSet], out: Path) -> dict[str, str]:
    """Write both models. Gives each set's figures with them."""
    make_collections(settings, sets)
    trials = collect_trials(settings, sets)
    models = fit_models(trials, remembering(load_models(settings)), settings)
    models.methods["accurate"].confidence.save(out / spans.FILE_NAME)
    models.passages.save(out / scoring.FILE_NAME)
    return {
        each.name: _figures([t for t in trials if t.set_name == each.name], models, settings)
        for each in sets
    }


def collect_trials(settings: Settings, sets: Sequence[QuestionSet]) -> list[Trial]:
    pipeline, trials = Pipeline(settings.but(annotation_budget_ms=60_000)), []
    for each in sets:
        cases = with_progress(
            each.for_confidence, f"Retrieving in {each.name}", len(each.for_confidence)
        )
        for number, case in enumerate(cases, 1):
            layers = DEFAULT_LAYERS if number % WITHOUT_VECTORS_EVERY else ("words",)
            asked = Question(question=case.question, collection=each.name, layers=layers)
            job = pipeline.run(asked, until=ASSEMBLY).with_envelope(deadline=math.inf)
            trials.append(Trial(each.name, each.weight, case, job))
    return trials


def fit_models(trials: Sequence[Trial], models: Models, settings: Settings) -> Models:
    """Spans come first, as their confidence decides how much is read."""
    method = models.methods["accurate"]
    method = replace(method, confidence=_fit_spans(trials, method))
    passages = _fit_passages(trials, method, models)
    models = replace(models, methods={"accurate": method}, passages=passages)
    threshold = _threshold([trial for trial in trials if not trial.case.covered], models, settings)
    method.confidence.no_answer_below = passages.no_answer_below = threshold
    return models


def answer(trial: Trial, models: Models, settings: Settings) -> Result:
    stage = as_stage(partial(assemble, models=models, settings=settings))
    return route(stage(trial.job), ASSEMBLY)[0].result()


def _fit_spans(trials: Sequence[Trial], method: Method) -> spans.Confidence:
    judged = []
    for trial in with_progress(trials, "Reading for spans", len(trials)):
        question, found = SpanQuestion.of(trial.job), trial.job.findings
        if trial.case.judges_spans and plan_of(found.analysed).span_from is not None:
            for _, candidates in read_everything(trial.job, method.find_spans):
                for each in candidates:
                    if each.trust == question.doubts.of_passage(each.passage) == 1:
                        quote = Answer(text=each.text, confidence=0, evidence=[each.evidence])
                        judged.append((each.features, trial.case.is_right(quote)))
    return spans.Confidence.fit(judged)


def _fit_passages(trials: Sequence[Trial], method: Method, models: Models) -> PassageConfidence:
    rows, right, weights = [], [], []
    for trial in with_progress(trials, "Reading for passages", len(trials)):
        question = SpanQuestion.of(trial.job)
        passages = trial.job.findings.sources.passages
        for each in Choices(question, passages, method, models.passages, models.reranker).reranked:
            if question.doubts.of_passage(each.passage) == 1:
                rows.append(each.features)
                right.append(trial.case.is_right(passage_answer(each.passage, each.focus, 0)))
                weights.append(trial.weight)

    def fitted(*without: str) -> Logistic:
        kept = [{k: v for k, v in row.items() if not k.startswith(without)} for row in rows]
        return Logistic.fit(kept, right, weights)

    return PassageConfidence(
        reranked=fitted(),
        read=fitted(scoring.RERANKED),
        unread=fitted(scoring.RERANKED, scoring.READ),
    )


def _threshold(uncovered: Sequence[Trial], models: Models, settings: Settings) -> float:
    """The models have no thresholds yet, so each question gets its best guess."""
    results = (answer(trial, models, settings) for trial in uncovered)
    best = [max((a.confidence for a in result.answers), default=0.0) for result in results]
    weights = [trial.weight for trial in uncovered]
    last = np.quantile(best, DECLINED_SHARE, weights=weights, method="inverted_cdf")
    # An answer that reaches the threshold is given, so it must lie above the last declined one.
    return math.floor(1000 * last + 1) / 1000


def _figures(trials: Sequence[Trial], models: Models, settings: Settings) -> str:
    firsts = [(t.case, next(iter(answer(t, models, settings).answers), None)) for t in trials]
    shares = {
        "right": [bool(a and case.is_right(a)) for case, a in firsts if case.covered],
        "wrong": [bool(a and not case.is_right(a)) for case, a in firsts if case.covered],
        "uncovered declined": [not a for case, a in firsts if not case.covered],
        "right when sure": [case.is_right(a) for case, a in firsts if a and a.confidence >= SURE],
    }
    return ", ".join(f"{name} {fmean(s):.1%} of {len(s)}" for name, s in shares.items() if s)
