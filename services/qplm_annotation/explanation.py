"""Why a passage has its score."""

from collections.abc import Iterator

from shared.contracts.excerpts import Passage
from shared.contracts.findings import Analysis
from shared.contracts.relations import Relation
from shared.contracts.result import PassageExplanation, TripleView
from shared.language.qplm.annotation import Annotation
from shared.language.qplm.labels import FAMILIES


def explain_passage(
    analysis: Analysis, passage: Passage, parts: dict[str, float]
) -> PassageExplanation:
    return PassageExplanation(
        document_id=passage.document_id,
        start=passage.start,
        end=passage.start + len(passage.text),
        score=round(passage.score, 4),
        parts={name: round(value, 4) for name, value in parts.items() if value},
        matched_triples=list(_matched(analysis, passage)),
    )


def _matched(analysis: Analysis, passage: Passage) -> Iterator[TripleView]:
    """The passage's triples that are the question's own, or that fill its slot (marked open)."""
    if passage.annotation is None:
        return
    annotation = Annotation.unpack(passage.text, passage.annotation)

    def span(at: int) -> tuple[int, int]:
        return passage.start + annotation.starts[at], passage.start + annotation.ends[at]

    for label, head, answer in annotation.triples:
        relation = Relation(FAMILIES[label], annotation.terms[head], annotation.terms[answer])
        whole = relation in analysis.relations.get("qplm", [])
        if whole or (analysis.slot and relation.head and relation[:2] == analysis.slot[:2]):
            yield TripleView(
                label=label,
                head=annotation.word(head),
                answer=annotation.word(answer),
                head_span=span(head),
                answer_span=span(answer),
                open=not whole,
            )
