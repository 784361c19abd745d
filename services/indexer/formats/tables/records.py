"""Rows that have no one cell of text: each is a document with every cell under its heading."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any

from services.indexer.formats.composing import compose
from services.indexer.formats.files import File
from services.indexer.formats.grids.cells import GridRow, distinct
from services.indexer.formats.grids.rows import SAMPLE_ROWS, row_pieces
from services.indexer.formats.opening import check_expansion, stem_of
from services.indexer.formats.pieces import Piece
from services.indexer.formats.tables.columns import Layout, Row, plain
from services.indexer.formats.tables.faq import as_faq, mostly_ask
from services.indexer.formats.tables.regions import NumberedGrid, tables_of
from services.indexer.formats.tables.sheet import Numbered, Sheet

# Notes and labelled values that stand together are one document, up to this many.
MAX_GATHERED = 200
MAX_TITLE_CHARACTERS = 200

_REMARK = re.compile(r"[*†]|(?:Notes?|Sources?): |\(?\d\)? [A-Z].*\.$")
_DEFAULT_NAME = re.compile(r"(?:sheet|tabelle|feuil|hoja|table) ?\d*", re.IGNORECASE)


def sheet_records(
    file: File, layout: Layout, sheet: Sheet, rows: Iterator[Numbered], has_own_ids: bool
) -> Iterator[Row]:
    names = [title_of(file), "" if _DEFAULT_NAME.fullmatch(sheet.name) else sheet.name]
    title = usual = ": ".join(dict.fromkeys(filter(None, names)))
    size, ids = 0, set[str]()
    for table in tables_of(file, rows, sheet.merges()):
        # A title with only a date or a remark under it is that of the next table too.
        following = None
        for number, own_title, pieces in _documents(table, title):
            kinds = {piece.kind for piece in pieces}
            following = following or (usual if kinds & {"row", "term"} else own_title)
            last = pieces[-1]
            if kinds == {"row"} and len(last.cells) > 1 and not any(h for h, _ in last.cells):
                where = f"a table of sheet {sheet.name!r}" if sheet.name else "a table"
                file.note(f"{where} seems to have no headings, so its cells are kept without.")
            fields = record_fields(file, layout, own_title, pieces, has_own_ids)
            _keep_id_distinct(file, fields, ids, number)
            # Headings and merged cells are repeated in every row.
            check_expansion(file, size := size + len(fields["text"] or ""), file.size)
            yield sheet.place(number), fields
        title = following or usual


def _keep_id_distinct(file: File, fields: dict[str, Any], ids: set[str], number: int) -> None:
    """A column headed `id` may name a customer with many rows, which must not replace another."""
    if "id" not in fields or "id" in file.read_options.columns:
        return
    if fields["id"] in ids:
        fields["id"] += f"#{number}"
        file.note("some rows share an id, so the later ones have their row's number added to it.")
    ids.add(fields["id"])


def title_of(file: File) -> str:
    return stem_of(file.name).encode(errors="replace").decode()


def record_fields(
    file: File, layout: Layout, title: str, pieces: Sequence[Piece], has_own_ids: bool
) -> dict[str, Any]:
    """A document's fields. Its id, title and URL may be among the cells."""
    row = pieces[-1].cells if pieces[-1].kind == "row" else ()
    cells = {plain(heading): value for heading, value in row}
    own: dict[str, str] = {}
    for field in layout.headings:
        is_wanted = field != "id" or has_own_ids or field in file.read_options.columns
        if field != layout.main and is_wanted:
            found = [cells[name] for name in layout.wanted(file, field) if name in cells]
            own |= dict(zip([field], found, strict=False))
    parts = [part for piece in pieces for part in as_faq(piece) or [piece]]
    _, text, blocks = compose("", parts)
    metadata = unused_cells(layout, parts[-1].cells if parts[-1].kind == "row" else (), own)
    return {
        "title": title[:2000],
        **own,
        "text": text or None,
        "blocks": blocks,
        "metadata": metadata,
    }


def unused_cells(
    layout: Layout, cells: Iterable[tuple[str, Any]], fields: Mapping[str, Any]
) -> dict[str, Any]:
    """By their headings, less those that became the id, the title or the URL."""
    return {
        heading: value
        for heading, value in cells
        if not any(
            plain(heading) in layout.headings.get(f, ()) and value == fields[f] for f in fields
        )
    }


def _documents(table: NumberedGrid, title: str) -> Iterator[tuple[int, str, list[Piece]]]:
    """The rows, each under the label of its group. What is no row comes last, with its number."""
    rows = iter(table)
    sample = list(islice(rows, SAMPLE_ROWS))
    top = _count_preamble([row for _, row in sample])
    rest = [(number, piece) for number, row in sample[:top] for piece in _preamble(row)]
    if rest and rest[0][1].kind == "paragraph" and len(rest[0][1].words) < MAX_TITLE_CHARACTERS:
        title = rest[0][1].words
        if len(rest) == 1 and top < len(sample):
            rest = []
    is_asking = mostly_ask([[cell.text for cell in distinct(row)] for _, row in sample[top + 1 :]])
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
        elif _is_remark(piece):
            rest.append((numbers[at], Piece("paragraph", piece.cells[0][1])))
        elif piece.kind == "row" or as_faq(piece):
            is_used, piece = True, piece._replace(level=len(label))
            yield numbers[at], title, [*label, *(as_faq(piece, is_asking) or [piece])]
        else:
            rest.append((numbers[at], piece))
        if len(rest) >= MAX_GATHERED:
            yield rest[0][0], title, [piece for _, piece in rest]
            rest = []
    if rest:
        yield rest[0][0], title, [piece for _, piece in rest]


def _is_remark(piece: Piece) -> bool:
    """A footnote or a source under a table, which does not belong under the column's heading."""
    return piece.kind == "row" and len(piece.cells) == 1 and bool(_REMARK.match(piece.cells[0][1]))


def _count_preamble(rows: Sequence[GridRow]) -> int:
    """The rows above a table that are much narrower than it: a title, a date, a remark."""
    counts = [len(distinct(row)) for row in rows]
    for at, row in enumerate(rows):
        is_spread = any(cell.text for cell in row[2:]) and not row[0].text
        is_group = counts[at] > 1 and any(cell.text and cell not in row[:2] for cell in row[2:])
        is_wide = counts[at] > 1 and 2 * counts[at] > max(counts)
        is_over_headings = is_spread and counts[at + 1 : at + 2] > [1]
        if is_wide or is_group or is_over_headings:
            return at
    return len(rows)


def _preamble(row: GridRow) -> Iterable[Piece]:
    texts = [cell.text for cell in distinct(row)]
    if len(texts) == 2:
        return [Piece("field", cells=[(texts[0].rstrip(": "), texts[1])])]
    return [Piece("paragraph", text) for text in texts]
