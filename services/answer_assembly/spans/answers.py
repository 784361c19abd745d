"""Finding a question's spans: read the likeliest sentences first, and stop when sure."""

from collections.abc import Iterator
from statistics import fmean
from typing import NamedTuple

from services.answer_assembly.spans.candidates import Candidate, SpanFinder, passage_candidates
from services.answer_assembly.spans.methods import Method
from services.answer_assembly.spans.question import SpanQuestion
from services.answer_assembly.spans.windows import Effort, windows
from shared.contracts.excerpts import Passage
from shared.contracts.result import Answer, Evidence
from shared.documents.stemming import sentence_stems
from shared.language.terms import fold, stems

# Once sure, a sentence that repeats the answer is read alone, to see whether it is evidence.
MAX_CORROBORATIONS = 4
CORROBORATING_OVERLAP = 0.8

# Candidates with their confidences.
Scored = list[tuple[float, Candidate]]


class FoundSpans(NamedTuple):
    """`answers` are distinct, best first. `by_passage` has the best of each passage read."""

    answers: list[Answer]
    by_passage: dict[tuple[str, int], Candidate]


def find_answers(
    question: SpanQuestion, passages: list[Passage], method: Method, effort: Effort
) -> FoundSpans:
    find_spans, confidence = method.find_spans, method.confidence
    read: dict[object, Scored] = {}
    passes: list[Scored] = []
    for share in effort.shares:
        scored: Scored = []
        passes.append(scored)
        unread = [twin for passage in passages for twin in passage.duplicates]
        characters = 0
        for window in windows(passages, share):
            best, passage = max((score for score, _ in scored), default=0.0), window.passage
            is_spent = characters >= effort.characters or question.is_overdue
            if effort.is_sure(best, window.chance) or (scored and is_spent):
                unread.append(passage)
                continue
            if (key := (passage.place, *passage.sentences)) not in read:
                found = passage_candidates(find_spans, question, passage, window.passage_chance)
                read[key] = [(confidence.of_candidate(c, question.doubts), c) for c in found]
            scored += read[key]
            characters += len(passage.wording)
    answers = _by_mean_confidence(passes)
    for first in answers[:1]:
        more = corroboration(question, first, unread, find_spans)
        first.evidence += [source for source in more if source not in first.evidence]
    # By the reader's own opinion, so that a span that is doubted still casts doubt on its passage.
    weakest_first = sorted(
        (c for scored in read.values() for _, c in scored), key=lambda c: c.features["margin"]
    )
    return FoundSpans(answers, {c.passage.place: c for c in weakest_first})


def with_answer(found: FoundSpans, other: Answer | None) -> FoundSpans:
    """With an answer that was found without the reader, in its place by confidence."""
    if other is None:
        return found
    key = answer_key(other.text)
    same = [
        a for a in found.answers if answer_key(a.text) == key and a.confidence >= other.confidence
    ]
    rest = [answer for answer in found.answers if answer_key(answer.text) != key]
    return found._replace(answers=sorted([*(same or [other]), *rest], key=lambda a: -a.confidence))


def _by_mean_confidence(passes: list[Scored]) -> list[Answer]:
    """A pass over the passages that does not find an answer gives it 0."""
    answers = merge([pair for scored in passes for pair in scored])
    if len(passes) == 1:
        return answers
    bests = [{answer_key(a.text): a.confidence for a in merge(scored)} for scored in passes]
    for answer in answers:
        answer.confidence = round(fmean(best.get(answer_key(answer.text), 0) for best in bests), 4)
    return sorted(answers, key=lambda answer: -answer.confidence)


def merge(scored: Scored) -> list[Answer]:
    """Equal answers become one, with the best one's wording and confidence, and all evidence."""
    answers: dict[str, Answer] = {}
    for score, candidate in sorted(scored, key=lambda pair: -pair[0]):
        first = Answer(text=candidate.text, confidence=round(score, 4), evidence=[])
        answer = answers.setdefault(answer_key(candidate.text), first)
        answer.evidence += [each for each in candidate.sources if each not in answer.evidence]
    return list(answers.values())


def answer_key(text: str) -> str:
    """Case, spacing and a leading article make no new answer. A sign or a decimal point does."""
    first, *rest = fold(text).split() or [""]
    return " ".join(rest if rest and first in ("the", "a", "an") else [first, *rest])


def corroboration(
    question: SpanQuestion,
    answer: Answer,
    unread: list[Passage],
    find_spans: SpanFinder,
    overlap: float = CORROBORATING_OVERLAP,
) -> Iterator[Evidence]:
    """Sentences that hold the answer and enough of the question, and that give it when read."""
    # For a name that a pronoun stands for, the second is the sentence that answers.
    bar = overlap * max(question.overlap(stems(each.sentence)) for each in answer.evidence[:2])
    repeating = [
        passage.keeping([i])
        for passage in unread
        for i, text in enumerate(passage.sentence_texts())
        if answer.text in text and question.overlap(sentence_stems(passage)[i]) >= bar
    ]
    for sentence in repeating[:MAX_CORROBORATIONS]:
        for candidate in passage_candidates(find_spans, question, sentence, 1.0)[:1]:
            is_trusted = candidate.trust == question.doubts.of_passage(sentence) == 1
            if is_trusted and answer_key(candidate.text) == answer_key(answer.text):
                yield candidate.evidence
