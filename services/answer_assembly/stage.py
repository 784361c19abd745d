"""answer_assembly: read spans or order snippets, with confidence and evidence."""

import logging
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from services.answer_assembly.definitions.answers import define, from_glossary
from services.answer_assembly.definitions.clause_scoring import SHIPPED_WORTH, Worth
from services.answer_assembly.spans import phrase_scorer as fast
from services.answer_assembly.spans import reader
from services.answer_assembly.spans.answers import find_answers
from services.answer_assembly.spans.candidates import SpanFinder
from services.answer_assembly.spans.confidence import FILE_NAME, Confidence
from services.answer_assembly.spans.voting import vote
from shared.contracts.job import Fallback, Job, Stage
from shared.contracts.result import Answer, Mode, Step
from shared.settings import Settings

log = logging.getLogger(__name__)

SHIPPED: dict[Mode, Path] = {
    "accurate": reader.SHIPPED,
    "thorough": reader.SHIPPED,
    "fast": fast.SHIPPED,
}
MAX_SUPPORTING = 6
# A shorter biography is a stub, and the web may have more.
MIN_BIOGRAPHY_CHARACTERS = 150


@dataclass(frozen=True)
class Method:
    """How a mode finds spans, and how far it trusts them."""

    find_spans: SpanFinder
    confidence: Confidence


def load(settings: Settings) -> Stage:
    finders = load_span_finders(settings)
    methods = {mode: Method(finders[mode], load_confidence(mode, settings)) for mode in SHIPPED}
    worth = Worth.load(settings.definition_model or SHIPPED_WORTH)
    return partial(assemble, methods=methods, worth=worth, settings=settings)


def model_folder(mode: Mode, settings: Settings) -> Path:
    return (settings.fast_model if mode == "fast" else settings.reader) or SHIPPED[mode]


def load_span_finders(settings: Settings) -> dict[Mode, SpanFinder]:
    phrases = fast.PhraseScorer.load(model_folder("fast", settings)).read
    neural = reader.Reader(model_folder("accurate", settings))
    both = SpanFinder(lambda job, snippet: neural.read(job.analysed.text, snippet), hints=phrases)
    return {"accurate": both, "thorough": both, "fast": SpanFinder(phrases)}


def load_confidence(mode: Mode, settings: Settings) -> Confidence:
    folder = model_folder(mode, settings)
    if not (folder / FILE_NAME).exists():
        log.warning("%s has no %s. Fit one with `askline train confidence`.", folder, FILE_NAME)
        folder = SHIPPED[mode]
    return Confidence.load(folder / FILE_NAME)


def assemble(job: Job, methods: dict[Mode, Method], worth: Worth, settings: Settings) -> Job:
    request, method = job.request, methods[job.request.mode]
    default_line = method.confidence.no_answer_below
    line = next(
        x for x in (request.min_confidence, settings.min_confidence, default_line) if x is not None
    )
    step, answers = _best(job, method, worth, settings)
    answers = [answer for answer in answers if answer.confidence >= line]
    if job.step != "collection":
        local = job.fallback.answers
        is_better = (
            job.analysed.kind != "factoid"
            or not local
            or (answers and answers[0].confidence > local[0].confidence)
        )
        return job.but(answers=answers if is_better else [], snippets=[])
    if job.analysed.kind == "person":
        settled = sum(len(s.text) for s in job.snippets if s.biography) >= MIN_BIOGRAPHY_CHARACTERS
    else:
        settled = bool(answers) and answers[0].confidence >= default_line
    if answers and (settled or not job.steps):
        return job.but(answers=answers, step=step, snippets=[])
    kept = job.passages[:MAX_SUPPORTING] if job.steps else []
    return job.but(fallback=Fallback(step=step, answers=answers, snippets=kept), snippets=[])


def _best(job: Job, method: Method, worth: Worth, settings: Settings) -> tuple[Step, list[Answer]]:
    on_web, room = job.step != "collection", settings.definition_characters
    if job.analysed.kind != "factoid":
        if quotes := define(job, worth, room):
            return job.step, quotes
        if job.glossary:
            return "glossary", from_glossary(job, room)
        if on_web:
            return job.step, []
    # With no defining sentence, "What is X?" may still have a short answer in the text.
    if on_web:
        answers = vote(job, method.find_spans, method.confidence, settings.trust)
    else:
        answers = find_answers(job, method.find_spans, method.confidence)
    return job.step, answers[: job.request.top_k]
