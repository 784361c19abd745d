"""From a reader's pieces to the stored text and its blocks."""

from collections.abc import Iterable, Sequence

from services.indexer.formats.files import Content
from services.indexer.formats.pieces import Labelled, Piece
from services.indexer.formats.raised import with_raised_settled, without_note_marks
from services.indexer.formats.ticks import with_ticks_settled
from shared.contracts.blocks import Block, Cell
from shared.documents.faq import with_questions
from shared.documents.views import row_text

MAX_TITLE_CHARACTERS = 300
_MAX_LEVEL = 100
_MAX_ANCHOR_CHARACTERS = 1000


def compose(title: str, pieces: Sequence[Piece]) -> Content:
    """Every format's raised figures, check boxes and FAQ questions are dealt with here."""
    text, blocks, bold = _written(with_ticks_settled(with_raised_settled(pieces)))
    title = without_note_marks(title)[:MAX_TITLE_CHARACTERS]
    return Content(title, text, with_questions(text, blocks, bold))


def _written(pieces: Iterable[Piece]) -> tuple[str, list[Block], set[int]]:
    """The text, its blocks, and the starts of those in bold type."""
    parts: list[str] = []
    blocks: list[Block] = []
    bold, length, before = set(), 0, "page"
    for piece in pieces:
        words = row_text(piece.cells) if piece.cells else piece.mark + piece.words
        if piece.kind == "page":
            words = "\f"
        elif not (piece.cells or piece.words):
            continue
        is_close = piece.kind == before and before in ("item", "term")
        gap = "" if before == "page" else "\n" if is_close else "\n\n"
        parts.append(gap + " " * piece.indent + words)
        length, before = length + len(parts[-1]), piece.kind
        if piece.kind == "page":
            continue
        start, anchor = length - len(words), piece.anchor
        blocks.append(
            Block(
                kind=piece.kind,
                start=start,
                end=length,
                inner=(start + len(piece.mark), length) if piece.mark else None,
                level=min(piece.level, _MAX_LEVEL),
                anchor=anchor if anchor and len(anchor) <= _MAX_ANCHOR_CHARACTERS else None,
                cells=_cells(piece.cells, start),
            )
        )
        if piece.is_bold:
            bold.add(start)
    return "".join(parts), blocks, bold


def _cells(values: Sequence[Labelled], end: int) -> list[Cell]:
    cells = []
    for number, (heading, value) in enumerate(values):
        end += len(row_text([("", "")] * bool(number) + [(heading, value)]))
        cells.append(Cell(end - len(value), end, heading))
    return cells
