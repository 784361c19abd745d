"""answer_assembly: read spans or order snippets, with confidence and evidence."""

import logging
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from services.answer_assembly import fast, reader
from services.answer_assembly.candidates import SpanFinder
from services.answer_assembly.confidence import FILE_NAME, Confidence
from services.answer_assembly.definitions import define
from services.answer_assembly.facts import find_answers
from shared.answers import Mode
from shared.job import Job, Stage
from shared.settings import Settings

log = logging.getLogger(__name__)

SHIPPED: dict[Mode, Path] = {"accurate": reader.SHIPPED, "fast": fast.SHIPPED}


@dataclass(frozen=True)
class Method:
    """How a mode finds spans, and how far it trusts them."""

    find_spans: SpanFinder
    confidence: Confidence


def load(settings: Settings) -> Stage:
    methods = {
        mode: Method(load_span_finder(mode, settings), load_confidence(mode, settings))
        for mode in SHIPPED
    }
    return partial(assemble, methods=methods, settings=settings)


def model_folder(mode: Mode, settings: Settings) -> Path:
    return (settings.fast_model if mode == "fast" else settings.reader) or SHIPPED[mode]


def load_span_finder(mode: Mode, settings: Settings) -> SpanFinder:
    phrases = fast.PhraseScorer.load(model_folder("fast", settings)).read
    if mode == "fast":
        return SpanFinder(phrases)
    neural = reader.Reader(model_folder(mode, settings))
    return SpanFinder(lambda job, snippet: neural.read(job.analysed.text, snippet), hints=phrases)


def load_confidence(mode: Mode, settings: Settings) -> Confidence:
    folder = model_folder(mode, settings)
    if not (folder / FILE_NAME).exists():
        log.warning("%s has no %s. Fit one with `askline train confidence`.", folder, FILE_NAME)
        folder = SHIPPED[mode]
    return Confidence.load(folder / FILE_NAME)


def assemble(job: Job, methods: dict[Mode, Method], settings: Settings) -> Job:
    request, method = job.request, methods[job.request.mode]
    lines = (request.min_confidence, settings.min_confidence, method.confidence.no_answer_below)
    line = next(line for line in lines if line is not None)
    answers = [] if job.analysed.kind == "factoid" else define(job, settings.definition_characters)
    if not answers:
        # With no defining sentence, "What is X?" may still have a short answer in the text.
        answers = find_answers(job, method.find_spans, method.confidence)[: request.top_k]
    return job.but(answers=[answer for answer in answers if answer.confidence >= line], snippets=[])
