"""How each mode finds spans, and how far it trusts them."""

import logging
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from services.answer_assembly.settings import AssemblySettings
from services.answer_assembly.spans import phrase_scorer, reader
from services.answer_assembly.spans.candidates import SpanFinder
from services.answer_assembly.spans.confidence import FILE_NAME, Confidence
from services.answer_assembly.spans.question import SpanQuestion
from services.answer_assembly.spans.referents import read_with_names
from shared.contracts.excerpts import Passage
from shared.contracts.request import Mode

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Method:
    find_spans: SpanFinder
    confidence: Confidence


def load_methods(settings: AssemblySettings) -> dict[Mode, Method]:
    def load(mode: Mode) -> Method:
        return Method(load_span_finder(mode, settings), load_confidence(mode, settings))

    neural, phrases = load("accurate"), load("phrases")
    return {"accurate": neural, "thorough": neural, "fast": neural, "phrases": phrases}


def load_span_finder(mode: Mode, settings: AssemblySettings) -> SpanFinder:
    folder, _ = _folders(mode, settings)
    if mode == "phrases":
        return phrase_scorer.PhraseScorer.load(folder).read
    neural = reader.Reader(folder)

    def read(asked: SpanQuestion, passage: Passage) -> list[reader.ReadSpan]:
        reading = partial(neural.read, asked.wording_for(passage))
        return read_with_names(reading, passage, asked)

    return read


def load_confidence(mode: Mode, settings: AssemblySettings) -> Confidence:
    folder, shipped = _folders(mode, settings)
    if not (folder / FILE_NAME).exists():
        log.warning("%s has no %s. Fit one with `askline train confidence`.", folder, FILE_NAME)
        folder = shipped
    return Confidence.load(folder / FILE_NAME)


def _folders(mode: Mode, settings: AssemblySettings) -> tuple[Path, Path]:
    """That of the model in use, and that of the shipped one."""
    if mode == "phrases":
        return settings.fast_model or phrase_scorer.SHIPPED, phrase_scorer.SHIPPED
    return settings.reader or reader.SHIPPED, reader.SHIPPED
