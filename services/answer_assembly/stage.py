"""answer_assembly: read spans or order snippets, with confidence and evidence."""

import logging
from functools import partial
from pathlib import Path

from services.answer_assembly.candidates import Candidate, snippet_candidates
from services.answer_assembly.confidence import FILE_NAME, Confidence
from services.answer_assembly.definitions import define
from services.answer_assembly.facts import Extractor, find_answers
from services.answer_assembly.reader import SHIPPED, Reader
from shared.job import Job, Snippet, Stage
from shared.settings import Settings

log = logging.getLogger(__name__)


def load(settings: Settings) -> Stage:
    folder = settings.reader or SHIPPED
    extract = partial(read_candidates, Reader(folder))
    return partial(assemble, extract=extract, confidence=load_confidence(folder), settings=settings)


def load_confidence(folder: Path) -> Confidence:
    if not (folder / FILE_NAME).exists():
        log.warning("%s has no %s. Fit one with `askline train confidence`.", folder, FILE_NAME)
        folder = SHIPPED
    return Confidence.load(folder / FILE_NAME)


def read_candidates(reader: Reader, job: Job, snippet: Snippet, chance: float) -> list[Candidate]:
    return snippet_candidates(job, snippet, chance, reader.read(job.analysed.text, snippet))


def assemble(job: Job, extract: Extractor, confidence: Confidence, settings: Settings) -> Job:
    lines = (job.request.min_confidence, settings.min_confidence, confidence.no_answer_below)
    line = next(line for line in lines if line is not None)
    answers = [] if job.analysed.kind == "factoid" else define(job, settings.definition_characters)
    if not answers:
        # With no defining sentence, "What is X?" may still have a short answer in the text.
        answers = find_answers(job, extract, confidence)[: job.request.top_k]
    return job.but(answers=[answer for answer in answers if answer.confidence >= line], snippets=[])
