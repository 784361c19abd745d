"""Answering a fact question: read the likeliest sentences first, and stop when sure."""

import time
from collections.abc import Iterator

from services.answer_assembly.candidates import (
    Candidate,
    SpanFinder,
    sentence_overlap,
    snippet_candidates,
)
from services.answer_assembly.confidence import Confidence
from services.answer_assembly.windows import is_sure, windows
from shared.answers import Answer, Evidence
from shared.job import Job, Snippet
from shared.text.terms import fold

# Once sure, a sentence that repeats the answer is read alone, to see whether it is evidence.
MAX_CORROBORATIONS = 4
CORROBORATING_OVERLAP = 0.8


def find_answers(job: Job, find_spans: SpanFinder, confidence: Confidence) -> list[Answer]:
    """Distinct answers, best first."""
    scored: list[tuple[float, Candidate]] = []
    unread: list[Snippet] = []
    for window in windows(job):
        best = max((score for score, _ in scored), default=0.0)
        if is_sure(job.request.mode, best, window.chance) or (
            scored and time.time() > job.deadline
        ):
            unread.append(window.snippet)
        else:
            found = snippet_candidates(find_spans, job, window.snippet, window.passage_chance)
            scored += [(confidence.of(candidate.features), candidate) for candidate in found]
    unread += [twin for snippet in job.snippets for twin in snippet.duplicates]
    answers = merge(scored)
    if answers:
        answers[0].evidence += corroboration(job, answers[0], unread, find_spans)
    return answers


def merge(scored: list[tuple[float, Candidate]]) -> list[Answer]:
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
