"""Fitting a collection's thresholds to its users' questions, and testing them on others."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from askline.evaluation.retrieval import permutation_test
from askline.evaluation.verdicts import Labels
from askline.output.progress import with_progress
from askline.settings import Settings
from askline.training.corpus import spread
from askline.training.threshold_trials import Trial, run_trials
from services.answer_assembly.choosing import Thresholds
from services.answer_assembly.stage import default_thresholds, load_models
from services.indexer.feedback.protocol import wording_id
from shared.contracts.errors import InputError
from shared.contracts.request import Mode

MIN_QUESTIONS, MAX_QUESTIONS = 50, 3000
HELD_OUT_EVERY = 3
# Coarse on purpose: a few hundred questions cannot tell finer steps apart.
STEPS = (0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
# A gain with a larger p-value is reported as one that may be chance.
CHANCE = 0.05


@dataclass(frozen=True)
class Fit:
    before: Thresholds
    after: Thresholds
    fitted_on: list[Trial]
    held_out: list[Trial]
    wrong_cost: float

    def scores(self, least: Thresholds) -> list[float]:
        return scores(self.held_out, least, self.wrong_cost)

    @property
    def is_better(self) -> bool:
        return round(sum(self.scores(self.after)) - sum(self.scores(self.before)), 6) > 0


def fit_thresholds(
    questions: Sequence[Labels], collection: str, mode: Mode, wrong_cost: float, settings: Settings
) -> Fit:
    distinct = len({wording_id(labels.row.question) for labels in questions})
    if distinct < MIN_QUESTIONS:
        raise InputError(
            f"There are too few labelled questions: {distinct} different ones, and fitting needs "
            f"{MIN_QUESTIONS}. Collect more feedback, or give a file with --questions."
        )
    models, asked = load_models(settings), spread(questions, MAX_QUESTIONS)
    before = default_thresholds(collection, mode, models, settings)
    pairs = product({*STEPS, before.span}, {*STEPS, before.passage})
    candidates = [before, *(Thresholds(span, passage, False) for span, passage in sorted(pairs))]
    trials = run_trials(asked, candidates, collection, mode, models, settings)
    fitted_on, held_out = split(list(with_progress(trials, "Asking", len(asked))))

    def merit(least: Thresholds) -> tuple[float, float]:
        """Among equals, the smallest change wins."""
        change = abs(least.span - before.span) + abs(least.passage - before.passage)
        return round(sum(scores(fitted_on, least, wrong_cost)), 6), -change

    return Fit(before, max(candidates, key=merit), fitted_on, held_out, wrong_cost)


def split(trials: Sequence[Trial]) -> tuple[list[Trial], list[Trial]]:
    """Those to fit on, and those held out. Repeats of a question stay on one side."""
    ids = [wording_id(trial.labels.row.question) for trial in trials]
    ordered = sorted(set(ids))
    first_fitted = ordered[len(ordered) // HELD_OUT_EVERY]
    return (
        [trial for trial, key in zip(trials, ids, strict=True) if key >= first_fitted],
        [trial for trial, key in zip(trials, ids, strict=True) if key < first_fitted],
    )


def scores(trials: Sequence[Trial], least: Thresholds, wrong_cost: float) -> list[float]:
    points = {"right": 1.0, "wrong": -wrong_cost}
    return [points.get(trial.verdicts[least], 0.0) for trial in trials]


def describe_fit(fit: Fit, setting: str) -> Iterator[str]:
    """`setting` is the value of ASKLINE_THRESHOLDS that puts the fit to use."""
    without = sum(trial.labels.has_no_answer for trial in fit.held_out)
    yield (
        f"Fitted on {len(fit.fitted_on):,} questions. The figures are for {len(fit.held_out):,} "
        f"others, of which {without:,} should get no answer.\n"
    )
    before, after = _figures(fit, fit.before), _figures(fit, fit.after)
    yield f"{'':18}{'before':>8}{'after':>8}"
    for name in before:
        if name != "unjudged" or before[name] or after[name]:
            yield f"{name:18}{before[name]:8g}{after[name]:8g}"
    yield f"\nThe score is right answers less {fit.wrong_cost:g} for each wrong one."
    if not any(trial.labels.has_no_answer for trial in fit.fitted_on):
        yield "Nothing fitted on is labelled as having no answer, which favours low thresholds."
    if fit.after == fit.before:
        yield "No thresholds did better than those in use. Keep them."
    elif not fit.is_better:
        yield "The fit is no better on the held-out questions. Keep the thresholds in use."
    else:
        p = permutation_test(fit.scores(fit.after), fit.scores(fit.before))
        yield (
            f"The fit is better on the held-out questions (p = {p:.2g})."
            if p <= CHANCE
            else f"The gain is too small to tell from chance (p = {p:.2g}). Try more questions."
        )
        yield f"To use it, set ASKLINE_THRESHOLDS={setting} and start the stack again."


def _figures(fit: Fit, least: Thresholds) -> dict[str, float]:
    counts = Counter[str](trial.verdicts[least] for trial in fit.held_out)
    return {
        "span threshold": least.span,
        "passage threshold": least.passage,
        "answered": len(fit.held_out) - counts["declined"],
        **{name: counts[name] for name in ("right", "wrong", "unjudged", "declined")},
        "score": sum(fit.scores(least)),
    }
