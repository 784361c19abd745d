"""Writing a document's text a block at a time, for formats whose source is not the text."""

from collections.abc import Sequence

from shared.contracts.blocks import Block, BlockKind, Cell
from shared.documents.views import row_text

_MAX_LEVEL = 100
_MAX_ANCHOR_CHARACTERS = 1000


class BlockWriter:
    """Takes text that is already tidy. `bold` has the starts of the paragraphs in bold type."""

    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self.bold: set[int] = set()
        self._pieces: list[str] = []
        self._length = 0

    def text(self) -> str:
        return "".join(self._pieces)

    def add(
        self,
        kind: BlockKind,
        words: str,
        level: int,
        anchor: str | None = None,
        mark: str = "",
        indent: int = 0,
    ) -> None:
        """`mark` is a bullet or a number. What belongs to the item above has an `indent`."""
        start = self._write(kind, mark + words, indent)
        self.blocks.append(
            Block(
                kind=kind,
                start=start,
                end=self._length,
                inner=(start + len(mark), self._length) if mark else None,
                level=min(level, _MAX_LEVEL),
                anchor=anchor if anchor and len(anchor) <= _MAX_ANCHOR_CHARACTERS else None,
            )
        )

    def add_row(self, kind: BlockKind, values: Sequence[tuple[str, str]], level: int) -> None:
        """From each cell's heading and value."""
        start = end = self._write(kind, row_text(values), 0)
        cells = []
        for number, (heading, value) in enumerate(values):
            end += len(row_text([("", "")] * bool(number) + [(heading, value)]))
            cells.append(Cell(end - len(value), end, heading))
        level = min(level, _MAX_LEVEL)
        self.blocks.append(Block(kind=kind, start=start, end=end, level=level, cells=cells))

    def _write(self, kind: BlockKind, words: str, indent: int) -> int:
        gap = ""
        if self.blocks:
            gap = "\n" if kind == self.blocks[-1].kind and kind in ("item", "term") else "\n\n"
        self._pieces.append(gap + " " * indent + words)
        self._length += len(self._pieces[-1])
        return self._length - len(words)
