"""Fitting the confidence, and the no-answer threshold, on questions that the model has not seen."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

from askline.evaluation.answers import RIGHT_F1, best_f1
from askline.local.pipeline import Pipeline
from askline.output.progress import with_progress
from askline.output.terminal import describe_figures
from askline.settings import Settings
from askline.training.corpus import Corpus, Labelled, scratch_collection, spread
from services.answer_assembly.spans.confidence import FILE_NAME
from services.answer_assembly.spans.methods import load_confidence, load_span_finder
from services.answer_assembly.training.calibration import Trial, calibrate, read_everything
from shared.contracts.collections import DEFAULT_COLLECTION
from shared.contracts.errors import InputError
from shared.contracts.job import Job
from shared.contracts.request import Mode
from shared.plans.stages import ASSEMBLY

MIN_QUESTIONS = 100
MAX_QUESTIONS = 2400
# One question in this many is asked again, of a collection from which its subject was removed.
UNCOVERED_EVERY = 2


def can_hold_out(corpus: Corpus) -> bool:
    return MIN_QUESTIONS <= len(corpus.held_out) <= len(corpus.questions) / 2


def calibrate_trained(corpus: Corpus, mode: Mode, out: Path, threads: int) -> None:
    """Give a newly trained model its confidence, or else a copy of the one in use."""
    if can_hold_out(corpus):
        settings = corpus.settings.but(**{"fast_model" if mode == "phrases" else "reader": out})
        fit_confidence(replace(corpus, settings=settings), corpus.held_out, mode, out, threads)
    else:
        print("Too few questions to hold some out, so the confidence model is unchanged.")
        load_confidence(mode, corpus.settings).save(out / FILE_NAME)


def fit_confidence(
    corpus: Corpus, questions: Sequence[Labelled], mode: Mode, out: Path, threads: int
) -> None:
    """Write the model, and print its figures on these questions."""
    if len(questions) < MIN_QUESTIONS:
        raise InputError(
            f"Fitting needs {MIN_QUESTIONS} questions, and there are {len(questions)}."
        )
    questions = spread(questions, MAX_QUESTIONS)
    read = partial(read_everything, find_spans=load_span_finder(mode, corpus.settings))
    covered = list(_jobs(corpus.settings, corpus.collection, questions, mode))
    subjects = {q.passage.title or q.passage.document_id for q in questions}
    others = (d for d in corpus.documents() if (d.title or d.id) not in subjects)
    with scratch_collection(corpus.settings, others) as settings:
        uncovered = list(_jobs(settings, DEFAULT_COLLECTION, questions[::UNCOVERED_EVERY], mode))
    labels = [q.row.answers or [] for q in questions] + [[] for _ in uncovered]
    with ThreadPoolExecutor(threads) as pool:
        windows = with_progress(pool.map(read, covered + uncovered), "Reading", len(labels))
        trials = [
            Trial(each, bool(answers), partial(_is_right, accepted=answers))
            for each, answers in zip(windows, labels, strict=True)
        ]
    model, figures = calibrate(trials, mode)
    model.save(out / FILE_NAME)
    print(describe_figures({name: round(value, 3) for name, value in figures.items()}))


def _jobs(
    settings: Settings, collection: str, questions: Sequence[Labelled], mode: Mode
) -> Iterator[Job]:
    pipeline = Pipeline(settings)
    for question in with_progress(questions, "Retrieving", len(questions)):
        yield pipeline.run(question.row.asked(collection=collection, mode=mode), ASSEMBLY)


def _is_right(answer: str, accepted: Sequence[str]) -> bool:
    return best_f1(answer, accepted) >= RIGHT_F1
