"""What an acronym stands for, where a passage spells it out."""

import re
from collections.abc import Sequence

from services.answer_assembly.spans.question import SpanQuestion
from shared.contracts.excerpts import Passage
from shared.contracts.result import Answer
from shared.language.acronyms import spelt_out
from shared.language.sentences import split_sentences
from shared.language.terms import words

CONFIDENCE = 0.9

_ASKED = re.compile(r"what (?:does|do|is) (?:the \w+ |the )?(\w+) (?:stands?|short) for")


def long_form(question: SpanQuestion, passages: Sequence[Passage]) -> Answer | None:
    """None if the passages spell it out in two ways."""
    if not (asked := _ASKED.fullmatch(" ".join(words(question.request.question)))):
        return None
    spelt = [(p, long) for p in passages if (long := spelt_out(p.text).get(asked[1]))]
    if len({tuple(long) for _, long in spelt}) != 1:
        return None
    passage, long = spelt[0]
    if not (found := re.search(r"\b" + r"\W+".join(long) + r"\b", passage.text, re.IGNORECASE)):
        return None
    start, end = found.span()
    sentence = next(((s, e) for s, e in split_sentences(passage.text) if end <= e), (start, end))
    evidence = passage.cite(start, end, passage.text[min(start, sentence[0]) : sentence[1]])
    return Answer(text=found[0], confidence=CONFIDENCE, evidence=[evidence])
