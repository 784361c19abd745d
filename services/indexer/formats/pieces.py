"""A document as a reader hands it over, for formats whose source is not the stored text."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from shared.contracts.blocks import BlockKind

# Longer than this, a heading is a tag that was never closed, or prose in large type.
MAX_HEADING_CHARACTERS = 300
MAX_INDENT = 12

# A cell's heading, which may be empty, and its value.
Labelled = tuple[str, str]


class Piece(NamedTuple):
    """What a block is made from, in tidy text. A row or a field has `cells` and no `words`.

    `mark` is a bullet or a number. What belongs to the item above has an `indent`.
    """

    kind: BlockKind | Literal["page"]
    words: str = ""
    level: int = 0
    anchor: str | None = None
    mark: str = ""
    indent: int = 0
    is_bold: bool = False
    cells: Sequence[Labelled] = ()


PAGE_END = Piece("page")
