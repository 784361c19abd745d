"""The parts of a passage that drafts are made from."""

from collections.abc import Iterator
from typing import NamedTuple

from shared.contracts.blocks import Span
from shared.contracts.excerpts import Passage
from shared.contracts.suggestions import Draft, DraftKind
from shared.documents.inline_marks import without_marks


class Statement(NamedTuple):
    """A sentence of a paragraph or of a list's item."""

    passage: Passage
    span: Span

    @property
    def source(self) -> str:
        return self.passage.text[slice(*self.span)]

    @property
    def text(self) -> str:
        return without_marks(self.source)


def statements_of(passage: Passage) -> Iterator[Statement]:
    prose = [block.content for block in passage.blocks if block.kind in ("paragraph", "item")]
    for start, end in passage.sentences:
        for first, last in prose if passage.blocks else [(start, end)]:
            if start < last and first < end:
                yield Statement(passage, (max(start, first), min(end, last)))


def is_an_example(passage: Passage) -> bool:
    """The names and tasks in a worked example are made up for it."""
    return any("example" in heading.lower() for heading in (passage.title, *passage.section))


def draft(
    question: str, kind: DraftKind, passage: Passage, span: Span, is_exact: bool = False
) -> Draft:
    """`span` counts in the passage."""
    return Draft(
        question=question,
        kind=kind,
        document_id=passage.document_id,
        places=[(passage.start + span[0], passage.start + span[1])],
        is_exact=is_exact,
    )
