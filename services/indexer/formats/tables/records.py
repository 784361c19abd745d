"""Rows that have no one cell of text: each is a document with every cell under its heading."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import PurePath
from typing import Any

from services.indexer.formats.composing import compose
from services.indexer.formats.files import File
from services.indexer.formats.grids.cells import GridRow, distinct
from services.indexer.formats.grids.rows import SAMPLE_ROWS, row_pieces
from services.indexer.formats.opening import check_expansion
from services.indexer.formats.pieces import Labelled, Piece
from services.indexer.formats.tables.columns import Layout, Row, plain
from services.indexer.formats.tables.regions import NumberedGrid, tables_of
from services.indexer.formats.tables.sheet import Numbered, Sheet

# Notes and labelled values that stand together are one document, up to this many.
MAX_GATHERED = 200

_QUESTION = re.compile(r"q|(?:\w+_)?(?:questions?|faq|query)(?:_text)?")
_ANSWER = re.compile(r"a|(?:\w+_)?(?:answers?|response|reply)(?:_text)?")
_DEFAULT_NAME = re.compile(r"(?:sheet|tabelle|feuil|hoja|table) ?\d*", re.IGNORECASE)


def sheet_records(
    file: File, layout: Layout, sheet: Sheet, rows: Iterator[Numbered], has_own_ids: bool
) -> Iterator[Row]:
    names = [title_of(file), "" if _DEFAULT_NAME.fullmatch(sheet.name) else sheet.name]
    size = 0
    for table in tables_of(rows, sheet.merges()):
        for number, title, pieces in _documents(
            table, ": ".join(dict.fromkeys(filter(None, names)))
        ):
            fields = record_fields(file, layout, title, pieces, has_own_ids)
            # Headings and merged cells are repeated in every row.
            check_expansion(file, size := size + len(fields["text"] or ""), file.size)
            yield sheet.place(number), fields


def title_of(file: File) -> str:
    return PurePath(file.name.removesuffix(".gz")).stem.encode(errors="replace").decode()


def record_fields(
    file: File, layout: Layout, title: str, pieces: Sequence[Piece], has_own_ids: bool
) -> dict[str, Any]:
    """A document's fields. Its id, title and URL may be among the cells."""
    cells = (
        {plain(heading): value for heading, value in pieces[-1].cells}
        if pieces[-1].kind == "row"
        else {}
    )
    own: dict[str, str] = {}
    for field in layout.headings:
        is_wanted = field != "id" or has_own_ids or field in file.read_options.columns
        if field != layout.main and is_wanted:
            found = [cells[name] for name in layout.wanted(file, field) if name in cells]
            own |= dict(zip([field], found, strict=False))
    _, text, blocks = compose("", [part for piece in pieces for part in _as_faq(piece) or [piece]])
    return {"title": title[:2000], **own, "text": text or None, "blocks": blocks}


def _documents(table: NumberedGrid, title: str) -> Iterator[tuple[int, str, list[Piece]]]:
    """The rows, each under the label of its group. What is no row comes last, with its number."""
    rows = iter(table)
    sample = list(islice(rows, SAMPLE_ROWS))
    top = _count_preamble([row for _, row in sample])
    rest = [(number, piece) for number, row in sample[:top] for piece in _preamble(row)]
    if rest and rest[0][1].kind == "paragraph" and len(rest[0][1].words) < 200:
        title = rest[0][1].words
        rest = rest[len(rest) == 1 and top < len(sample) :]
    numbers: dict[int, int] = {}

    def grid() -> Iterator[GridRow]:
        for at, (number, row) in enumerate(chain(sample[top:], rows)):
            numbers[at] = number
            numbers.pop(at - 2 * SAMPLE_ROWS, None)
            yield row

    label: list[Piece] = []
    is_used = True
    for at, piece in row_pieces(grid(), has_headings=True):
        if piece.kind == "term":
            rest += [
                (numbers[at], each._replace(kind="paragraph")) for each in label if not is_used
            ]
            label, is_used = [piece], False
        elif piece.kind == "row" or _as_faq(piece):
            is_used = True
            yield numbers[at], title, [*label, piece._replace(level=len(label))]
        else:
            rest.append((numbers[at], piece))
        if len(rest) >= MAX_GATHERED:
            yield rest[0][0], title, [piece for _, piece in rest]
            rest = []
    if rest:
        yield rest[0][0], title, [piece for _, piece in rest]


def _count_preamble(rows: Sequence[GridRow]) -> int:
    """The rows above a table that are much narrower than it: a title, a date, a remark."""
    counts = [len(distinct(row)) for row in rows]
    for at, row in enumerate(rows):
        is_spread = any(cell.text for cell in row[2:]) and not row[0].text
        is_group = counts[at] > 1 and any(cell.text and cell not in row[:2] for cell in row[2:])
        if (
            (counts[at] > 1 and 2 * counts[at] > max(counts))
            or is_group
            or (is_spread and counts[at + 1 : at + 2] > [1])
        ):
            return at
    return len(rows)


def _preamble(row: GridRow) -> Iterable[Piece]:
    texts = [cell.text for cell in distinct(row)]
    if len(texts) == 2:
        return [Piece("field", cells=[(texts[0].rstrip(": "), texts[1])])]
    return [Piece("paragraph", text) for text in texts]


def _as_faq(piece: Piece) -> list[Piece] | None:
    """A question as a term, with its answer and the other cells under it."""
    cells: list[Labelled] = list(piece.cells)
    if piece.kind == "field" and cells[0][0].endswith("?"):
        cells = [("", cells[0][0]), ("", cells[0][1])]
    asked, answers = (
        [c for c in cells if kind.fullmatch(plain(c[0]))] for kind in (_QUESTION, _ANSWER)
    )
    if not (asked and answers):
        at = next(
            (n for n, (_, value) in enumerate(cells[:-1]) if value.endswith("?") and " " in value),
            None,
        )
        if at is None or len(cells) > 3:
            return None
        asked, answers = [cells[at]], [cells[at + 1]]
    others = [cell for cell in cells if cell not in (asked[0], answers[0])]
    level = piece.level + 1
    found = [Piece("term", asked[0][1], piece.level), Piece("paragraph", answers[0][1], level)]
    return found + [Piece("row", level=level, cells=others)] * bool(others)
