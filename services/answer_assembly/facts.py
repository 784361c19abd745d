"""Answering a fact question: read the best snippet first, and stop when sure."""

import time
from collections.abc import Iterator

from services.answer_assembly.candidates import (
    Candidate,
    SpanFinder,
    sentence_overlap,
    snippet_candidates,
)
from services.answer_assembly.confidence import Confidence
from shared.answers import Answer, Evidence
from shared.blend import softmax
from shared.job import Job, Snippet
from shared.text.terms import fold

# Reading stops once the odds of the best answer are this many times the next snippet's chance.
SURE_FACTOR = 6.0
# After that, a sentence that repeats the answer is read alone, to see whether it is evidence.
MAX_CORROBORATIONS = 4
CORROBORATING_OVERLAP = 0.8


def find_answers(job: Job, find_spans: SpanFinder, confidence: Confidence) -> list[Answer]:
    """Distinct answers, best first."""
    scored: list[tuple[float, Candidate]] = []
    unread: list[Snippet] = []
    for snippet, chance in with_chances(job.snippets):
        best = max((score for score, _ in scored), default=0.0)
        if is_sure(best, chance) or (scored and time.time() > job.deadline):
            unread.append(snippet)
        else:
            scored += [
                (confidence.of(c.features), c)
                for c in snippet_candidates(find_spans, job, snippet, chance)
            ]
        unread += snippet.duplicates
    answers = merge(scored)
    if answers:
        answers[0].evidence += corroboration(job, answers[0], unread, find_spans)
    return answers


def with_chances(snippets: list[Snippet]) -> list[tuple[Snippet, float]]:
    chances = softmax([snippet.score for snippet in snippets]).tolist() if snippets else []
    return list(zip(snippets, chances, strict=True))


def is_sure(best: float, next_chance: float) -> bool:
    return best > SURE_FACTOR * next_chance * (1 - best)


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
        snippet.but(sentences=[span])
        for snippet in unread
        for span, text in zip(snippet.sentences, snippet.sentence_texts(), strict=True)
        if answer.text in text and sentence_overlap(job, text) >= bar
    ]
    for sentence in repeating[:MAX_CORROBORATIONS]:
        for candidate in snippet_candidates(find_spans, job, sentence, 1.0)[:1]:
            if answer_key(candidate.text) == answer_key(answer.text):
                yield candidate.evidence
