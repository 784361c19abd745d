"""Fitting the confidence, and the no-answer line, on questions that the reader has not seen."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from askline.evaluation.factoid import best_f1
from askline.pipeline import Pipeline
from askline.terminal import with_progress
from askline.training.corpus import Corpus, Labelled, scratch_collection
from services.answer_assembly.confidence import Confidence
from services.answer_assembly.facts import Extractor
from services.answer_assembly.training.calibration import Trial, calibrate, read_everything
from shared.documents import DEFAULT_COLLECTION
from shared.errors import InputError
from shared.job import Job
from shared.settings import Settings

MIN_QUESTIONS = 100
# One question in this many is asked again, of a collection from which its subject was removed.
UNCOVERED_EVERY = 2
RIGHT_F1 = 0.5


def fit_confidence(
    corpus: Corpus, questions: Sequence[Labelled], extract: Extractor, threads: int
) -> tuple[Confidence, dict[str, float]]:
    """The model, and its figures on these questions."""
    if len(questions) < MIN_QUESTIONS:
        raise InputError(
            f"Fitting needs {MIN_QUESTIONS} questions, and there are {len(questions)}."
        )
    covered = list(_jobs(corpus.settings, corpus.collection, questions))
    subjects = {q.passage.title or q.passage.document_id for q in questions}
    others = (d for d in corpus.documents() if (d.title or d.id) not in subjects)
    with scratch_collection(corpus.settings, others) as settings:
        uncovered = list(_jobs(settings, DEFAULT_COLLECTION, questions[::UNCOVERED_EVERY]))
    labels = [q.row.answers or [] for q in questions] + [[] for _ in uncovered]
    with ThreadPoolExecutor(threads) as pool:
        readings = pool.map(partial(read_everything, extract=extract), covered + uncovered)
        trials = [
            Trial(reading, bool(answers), partial(_is_right, accepted=answers))
            for reading, answers in zip(
                with_progress(readings, "Reading", len(labels)), labels, strict=True
            )
        ]
    return calibrate(trials)


def _jobs(settings: Settings, collection: str, questions: Sequence[Labelled]) -> Iterator[Job]:
    pipeline = Pipeline(settings)
    for question in questions:
        yield pipeline.run(question.row.asked(collection=collection), until="answer_assembly")


def _is_right(answer: str, accepted: Sequence[str]) -> bool:
    return best_f1(answer, accepted) >= RIGHT_F1
