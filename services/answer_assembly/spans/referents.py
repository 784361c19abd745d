"""Reading a passage with names in place of its pronouns, and answering with the name."""

import re
from collections.abc import Callable
from dataclasses import replace

from services.answer_assembly.doubts import ECHO
from services.answer_assembly.spans.question import SpanQuestion
from services.answer_assembly.spans.reader import ReadSpan
from shared.contracts.blocks import Span
from shared.contracts.excerpts import Passage
from shared.contracts.references import Reference
from shared.documents.stemming import path_stems
from shared.language.terms import content_terms

# The share of confidence left to a pronoun's name: one that the title or a heading has too, any
# other sure one, one that is in doubt, and one that the text never gives and so cannot be quoted.
TITLED, SURE, UNSURE, UNQUOTED = 0.95, 0.8, 0.55, 0.4

_OWNS = re.compile(
    r"his|its|their|her(?= (?!(?:to|as|in|the|an?|for|with|and|from|on|at)\b)\w)", re.I
)


def reference_at(passage: Passage, span: Span) -> Reference | None:
    """The one that the span is, with or without its "the"."""
    start, end = span
    return next((r for r in passage.references if r.start <= start and end == r.end), None)


def trust_in(reference: Reference, passage: Passage, question: SpanQuestion) -> float:
    name = set(content_terms(reference.name))
    if question.weights.keys() >= name and " or " not in question.analysis.text:
        return ECHO
    if not reference.cited:
        return UNQUOTED
    if not reference.is_sure:
        return UNSURE
    return SURE if name.isdisjoint(path_stems(passage)) else TITLED


def read_with_names(
    read: Callable[[Passage], list[ReadSpan]], passage: Passage, question: SpanQuestion
) -> list[ReadSpan]:
    """The spans are the passage's own: one that is a name put in is its pronoun there."""
    swaps = _swaps(passage, question)
    if not swaps or any(block.cells for block in passage.blocks):
        return read(passage)
    text, done, placed = "", 0, []
    for reference in swaps:
        owns = _OWNS.match(passage.text, reference.start)
        name = reference.name + ("'s" if owns and owns.end() == reference.end else "")
        text += passage.text[done : reference.start]
        placed.append((len(text), len(text) + len(name), reference))
        text, done = text + name, reference.end

    def shown(position: int) -> int:
        return position + next((e - r.end for _, e, r in placed[::-1] if r.end <= position), 0)

    def original(position: int, is_end: bool) -> int:
        for start, end, reference in reversed(placed):
            if position >= end:
                return position - end + reference.end
            if position > start:
                return reference.end if is_end else reference.start
        return position

    sentences = [(shown(start), shown(end)) for start, end in passage.sentences]
    named = passage.but(text=text + passage.text[done:], sentences=sentences, blocks=[])
    spans: dict[Span, ReadSpan] = {}
    for span in read(named):
        start, end = original(span.start, False), original(span.end, True)
        if known := spans.get((start, end)):
            spans[start, end] = replace(known, probability=known.probability + span.probability)
        else:
            spans[start, end] = replace(span, start=start, end=end)
    return list(spans.values())


def _swaps(passage: Passage, question: SpanQuestion) -> list[Reference]:
    """Of each sentence in play, the first pronoun for each name that the sentence lacks.

    It must be a name in the question that the headings do not give, or else be surely resolved and
    possibly the answer.
    """
    claim, swaps = question.analysis.claim, []
    asks_who = question.analysis.answer_type.startswith("HUM") or bool(claim and claim.asked)
    asked = question.weights.keys() - path_stems(passage) if passage.references else set()
    for start, end in passage.sentences:
        present: set[str] | None = None
        for reference in (r for r in passage.references if start <= r.start < end):
            present = set(content_terms(passage.text[start:end])) if present is None else present
            name = set(content_terms(reference.name))
            may_answer = asks_who and reference.is_sure and reference.is_name
            may_answer = may_answer and name.isdisjoint(question.weights)
            if name.isdisjoint(present) and (may_answer or not name.isdisjoint(asked)):
                swaps.append(reference)
                present |= name
    return swaps
