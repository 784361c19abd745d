"""A document's structure, as blocks over its text."""

from collections.abc import Iterable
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
    cells: list[Cell] = Field(default_factory=list)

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


def check_blocks(blocks: Iterable[Block], length: int) -> None:
    """Raises ValueError unless the blocks lie in order within a text of this length."""
    done = 0
    for number, block in enumerate(blocks):
        if fault := _fault(block, done, length):
            raise ValueError(f"block {number} ({block.start} to {block.end}) {fault}")
        done = block.end


def _fault(block: Block, done: int, length: int) -> str | None:
    if block.end <= block.start:
        return "must end after its start"
    if block.end > length:
        return f"goes beyond the text, which has {length} characters"
    if block.start < done:
        return f"starts before {done}, where the last one ends. Give them in order, with no overlap"
    if not block.start <= block.content[0] <= block.content[1] <= block.end:
        return "must contain its inner span"
    if block.cells and block.kind not in ("row", "field"):
        return "has cells, which only a row or a field may have"
    edges = [block.start, *(edge for cell in block.cells for edge in cell[:2]), block.end]
    if edges != sorted(edges):
        return "must contain its cells, in order and with no overlap"
    return None
