"""Going through anydoc's blocks in order, and making pieces of them."""

import re
from collections.abc import Iterable, Iterator
from string import ascii_lowercase

import anydoc

from services.indexer.formats.decoding import tidy
from services.indexer.formats.grids.cells import GridCell, GridRow, distinct, without_blanks
from services.indexer.formats.grids.headings import count_heading_rows
from services.indexer.formats.grids.rows import SAMPLE_ROWS, table_pieces
from services.indexer.formats.office.runs import Runs
from services.indexer.formats.pieces import MAX_HEADING_CHARACTERS, MAX_INDENT, Piece
from shared.documents.views import row_text

# A table without headings is taken for page layout if a cell is longer, or has a table in it.
MAX_CELL_CHARACTERS = 1500

_ROMAN = list(
    zip(
        (1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1),
        "m cm d cd c xc l xl x ix v iv i".split(),
        strict=True,
    )
)
_LABELLED = re.compile(r"[A-Z][^:.!?]{0,40}: \S")


def document_pieces(document: anydoc.Document, runs: Runs) -> list[Piece]:
    """Footnotes and endnotes come last, less those whose mark was deleted."""
    pieces = list(_pieces(document.blocks, runs, 0))
    # anydoc gives code as bare text, without the marks in it.
    has_code = any(piece.kind == "code" for piece in pieces)
    cited = (note for note in document.notes if has_code or note.id in runs.cited)
    notes = [piece for note in cited for piece in _pieces(note.blocks, runs, 0)]
    return pieces + [Piece("heading", "Notes", 1)] * bool(notes) + notes


def _pieces(blocks: Iterable[anydoc.Block], runs: Runs, depth: int) -> Iterator[Piece]:
    for block in blocks:
        match block.kind:
            case "heading" | "paragraph":
                yield from _paragraph(block, runs, depth)
            case "list" if found := block.list:
                yield from _items(found, runs, depth)
            case "table" if table := block.table:
                yield from _table(table, runs)
            case "block_quote":
                yield from _pieces(block.blocks or (), runs, depth)
            case "code_block" | "math" if code := tidy(block.text or "").strip():
                yield Piece("code", code)
            case _:
                pass


def _paragraph(block: anydoc.Block, runs: Runs, depth: int) -> Iterator[Piece]:
    lines, is_bold = runs.lines(block.content or ())
    words = " ".join(lines)
    if block.kind == "heading" and 0 < len(words) <= MAX_HEADING_CHARACTERS:
        yield Piece("heading", words, block.level or 1)
        return
    # Lines that were broken by hand are one paragraph, unless each is a label and its value.
    for line in lines if sum(bool(_LABELLED.match(line)) for line in lines) > 1 else [words]:
        if line:
            yield Piece("paragraph", line, indent=2 * min(depth, MAX_INDENT), is_bold=is_bold)


def _items(found: anydoc.List, runs: Runs, depth: int) -> Iterator[Piece]:
    for number, item in enumerate(found.items, found.start):
        mark = tidy(item.marker_label or _mark(found.marker, number)).strip() + " "
        pieces = _pieces(item.blocks, runs, depth + 1)
        if (first := next(pieces, None)) is None:
            continue
        if first.kind == "heading":
            first = first._replace(words=mark * (mark != "- ") + first.words)
        elif first.kind == "paragraph":
            first = first._replace(kind="item", mark=mark, indent=2 * min(depth, MAX_INDENT))
        yield first
        yield from pieces


def _mark(marker: str, number: int) -> str:
    if marker == "bullet":
        return "-"
    shown = str(number)
    if marker.endswith("alpha") and 0 < number < 1000:
        shown = ascii_lowercase[(number - 1) % 26] * ((number + 25) // 26)
    elif marker.endswith("roman") and 0 < number < 4000:
        shown = ""
        for value, letters in _ROMAN:
            times, number = divmod(number, value)
            shown += letters * times
    return f"{shown.upper() if marker.startswith('upper') else shown}."


def _table(table: anydoc.Table, runs: Runs) -> Iterator[Piece]:
    grid: list[GridRow] = []
    contents: list[Piece] = []
    for slots in table.grid:
        grid.append(row := [])
        for slot in slots:
            if (cell := slot.cell) is None:
                row.append(grid[slot.origin_row or 0][slot.origin_col or 0])
                continue
            contents += (pieces := list(_pieces(cell.blocks, runs, 0)))
            text = " ".join(map(_in_a_cell, pieces))
            is_bold = all(piece.is_bold or piece.kind == "heading" for piece in pieces)
            row.append(GridCell(text, is_bold=bool(text) and is_bold))
    grid = without_blanks(grid)
    has_columns = table.kind != "layout" and any(len(distinct(row)) > 1 for row in grid)
    is_long = any(len(cell.text) > MAX_CELL_CHARACTERS for row in grid for cell in row)
    holds_much = is_long or any(piece.cells for piece in contents)
    if not has_columns or (holds_much and not count_heading_rows(grid[:SAMPLE_ROWS])):
        yield from contents
    else:
        yield from table_pieces(grid)


def _in_a_cell(piece: Piece) -> str:
    if piece.cells:
        return f"({row_text(piece.cells)})"
    return piece.words if piece.mark == "- " else piece.mark + piece.words
