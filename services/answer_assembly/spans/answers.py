"""Answering a fact question: read the likeliest sentences first, and stop when sure."""

import time
from collections.abc import Iterator
from statistics import fmean

from services.answer_assembly.spans.candidates import (
    Candidate,
    SpanFinder,
    sentence_overlap,
    snippet_candidates,
)
from services.answer_assembly.spans.confidence import Confidence
from services.answer_assembly.spans.windows import EFFORTS, windows
from shared.contracts.job import Job, Snippet
from shared.contracts.result import Answer, Evidence
from shared.language.terms import fold

# Once sure, a sentence that repeats the answer is read alone, to see whether it is evidence.
MAX_CORROBORATIONS = 4
CORROBORATING_OVERLAP = 0.8

# Candidates with their confidences.
Scored = list[tuple[float, Candidate]]


def find_answers(job: Job, find_spans: SpanFinder, confidence: Confidence) -> list[Answer]:
    """Distinct answers, best first."""
    effort = EFFORTS[job.request.mode]
    read: dict[object, Scored] = {}
    readings: list[Scored] = []
    for share in effort.shares:
        scored: Scored = []
        readings.append(scored)
        unread = [twin for snippet in job.snippets for twin in snippet.duplicates]
        for window in windows(job, share):
            best, snippet = max((score for score, _ in scored), default=0.0), window.snippet
            if effort.is_sure(best, window.chance) or (scored and time.time() > job.deadline):
                unread.append(snippet)
                continue
            if (key := (snippet.place, *snippet.sentences)) not in read:
                found = snippet_candidates(find_spans, job, snippet, window.passage_chance)
                read[key] = [(confidence.of(candidate.features), candidate) for candidate in found]
            scored += read[key]
    answers = _by_mean_confidence(readings)
    for first in answers[:1]:
        more = corroboration(job, first, unread, find_spans)
        first.evidence += [source for source in more if source not in first.evidence]
    return answers


def _by_mean_confidence(readings: list[Scored]) -> list[Answer]:
    """A reading that does not find an answer gives it 0."""
    answers = merge([pair for scored in readings for pair in scored])
    bests = [{answer_key(a.text): a.confidence for a in merge(scored)} for scored in readings]
    for answer in answers:
        answer.confidence = round(fmean(best.get(answer_key(answer.text), 0) for best in bests), 4)
    return sorted(answers, key=lambda answer: -answer.confidence)


def merge(scored: Scored) -> list[Answer]:
    """Equal answers become one, with the best one's wording and confidence, and all evidence."""
    answers: dict[str, Answer] = {}
    for score, candidate in sorted(scored, key=lambda pair: -pair[0]):
        first = Answer(text=candidate.text, confidence=round(score, 4), evidence=[])
        answer = answers.setdefault(answer_key(candidate.text), first)
        if candidate.evidence not in answer.evidence:
            answer.evidence.append(candidate.evidence)
    return list(answers.values())


def answer_key(text: str) -> str:
    """Case, spacing and a leading article make no new answer. A sign or a decimal point does."""
    first, *rest = fold(text).split() or [""]
    return " ".join(rest if rest and first in ("the", "a", "an") else [first, *rest])


def corroboration(
    job: Job,
    answer: Answer,
    unread: list[Snippet],
    find_spans: SpanFinder,
    overlap: float = CORROBORATING_OVERLAP,
) -> Iterator[Evidence]:
    """Sentences that hold the answer and enough of the question, and that give it when read."""
    source = answer.evidence[0].sentence
    bar = overlap * sentence_overlap(job, source)
    repeating = [
        snippet.keeping([i])
        for snippet in unread
        for i, text in enumerate(snippet.sentence_texts())
        if answer.text in text and sentence_overlap(job, text) >= bar
    ]
    for sentence in repeating[:MAX_CORROBORATIONS]:
        for candidate in snippet_candidates(find_spans, job, sentence, 1.0)[:1]:
            if answer_key(candidate.text) == answer_key(answer.text):
                yield candidate.evidence
