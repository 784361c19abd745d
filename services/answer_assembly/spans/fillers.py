"""The reader's answers, weighed against all that the passages' triples say."""

from services.answer_assembly.spans.answers import FoundSpans, with_answer
from services.answer_assembly.spans.claim_check import CONTRADICTED
from services.answer_assembly.spans.question import SpanQuestion
from shared.contracts.excerpts import Passage
from shared.contracts.result import Answer
from shared.language.qplm.fillers import Filler

# Where the text refutes the question, the reader must be this sure of other words in it. What is
# denied did not happen, but the reverse of an event, or a plan for it, leaves room for it too.
DESPITE_DENIAL, DESPITE_OTHERS = 0.9, 0.7
# The confidence of a name that the triples have in the very role asked about.
FILLER = 0.6
MIN_FILLER_OVERLAP = 0.85


def checked(question: SpanQuestion, passages: list[Passage], found: FoundSpans) -> FoundSpans:
    if refutations := question.check.refutations(passages):
        least = DESPITE_DENIAL if "denied" in refutations else DESPITE_OTHERS
        answers = [a if a.confidence >= least else _doubted(a) for a in found.answers]
        return found._replace(answers=answers)
    if found.answers and found.answers[0].confidence >= FILLER:
        return found
    return with_answer(found, _only_filler(question, passages))


def _doubted(answer: Answer) -> Answer:
    return answer.but(confidence=round(answer.confidence * CONTRADICTED, 4))


def _only_filler(question: SpanQuestion, passages: list[Passage]) -> Answer | None:
    """The name in the role that "who" asks about, unless the passages give several."""
    if not question.analysis.answer_type.startswith("HUM"):
        return None
    found = [
        (passage, filler)
        for passage in passages
        for filler, overlap in question.check.fillers(passage)
        if overlap >= MIN_FILLER_OVERLAP and question.doubts.of_passage(passage) == 1
    ]
    if not found or len({filler.head for _, filler in found}) > 1:
        return None
    return _answer(*found[0])


def _answer(passage: Passage, filler: Filler) -> Answer | None:
    reference = filler.reference
    start, end = filler.name or filler.span
    if not any(first <= start < last for first, last in passage.sentences):
        return None
    own = passage.evidence(start, end)
    if reference and reference.cited and reference.is_sure and filler.named:
        return Answer(text=reference.name, confidence=FILLER, evidence=[reference.cited, own])
    if filler.name:
        return Answer(text=passage.text[start:end], confidence=FILLER, evidence=[own])
    return None
