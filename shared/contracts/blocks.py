"""A document's structure, as blocks over its text."""

from typing import Literal, NamedTuple, Self

from pydantic import Field

from shared.contracts.records import Frozen

# The start of some text, and its end, which is exclusive.
Span = tuple[int, int]

# A `term` is what the blocks after it describe, as in a glossary. A `field` is a label and a value.
BlockKind = Literal["heading", "paragraph", "item", "term", "row", "code", "field"]


class Cell(NamedTuple):
    """Where a value stands, and the heading of its column or its label, which may be empty."""

    start: int
    end: int
    heading: str


class Block(Frozen, frozen=True):
    """`start` and `end` take in marks, such as a bullet or a code fence; `inner` leaves them out.

    `level` is a heading's, from 1. For any other block it counts the terms that it stands under.
    `anchor` is the name by which a link reaches a heading or a term. Rows and fields have `cells`.
    """

    kind: BlockKind
    start: int = Field(ge=0)
    end: int = Field(ge=0)
    inner: Span | None = None
    level: int = Field(0, ge=0, le=100)
    anchor: str | None = Field(None, max_length=1000)
    cells: list[Cell] = []

    @property
    def content(self) -> Span:
        return self.inner or (self.start, self.end)

    def shifted(self, by: int) -> Self:
        return self.but(
            start=self.start + by,
            end=self.end + by,
            inner=self.inner and (self.inner[0] + by, self.inner[1] + by),
            cells=[Cell(start + by, end + by, heading) for start, end, heading in self.cells],
        )
