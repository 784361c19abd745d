"""An HTML table as rows whose cells know their headings, unless it only lays out the page."""

from lxml.html import HtmlElement

from services.indexer.formats.grids.cells import GridCell, GridRow, distinct, without_blanks
from services.indexer.formats.grids.rows import table_pieces
from services.indexer.formats.html.elements import HEADINGS, has, letters, line_of, names_of
from services.indexer.formats.pieces import Piece

MAX_COLUMNS = 200
# Without headings, a longer cell than this means that the table is only the page's layout.
MAX_PLAIN_CELL_CHARACTERS = 500
# Headings and merged cells are repeated in each row. This bounds what a small file can become.
MAX_GROWTH = 50


def rows_of(table: HtmlElement) -> list[Piece] | None:
    """None for a table that is layout."""
    has_head = table.find("thead") is not None
    if "presentation" in names_of(table) or (not has_head and has(table, "table", *HEADINGS)):
        return None
    rows = table.xpath("thead/tr") + table.xpath("tr|tbody/tr") + table.xpath("tfoot/tr")
    cells = [list(row.iterchildren("td", "th")) for row in rows]
    size = letters(table)
    within = (*table.xpath("caption"), *(cell for row in cells for cell in row))
    # Broken markup leaves text outside the cells.
    if size > sum(map(letters, within)) or not (grid := _grid(cells)):
        return None
    grid = without_blanks(grid)
    if not any(len(distinct(row)) > 1 for row in grid):
        return None
    if not any(cell.is_heading for row in grid for cell in row):
        longest = max(len(cell.text) for row in grid for cell in row)
        if len(grid) == 1 or longest > MAX_PLAIN_CELL_CHARACTERS or has(table, "pre", "li"):
            return None
    pieces, room = [], MAX_GROWTH * (size + 200)
    for piece in table_pieces(grid):
        pieces.append(piece)
        if (room := room - sum(len(name) + len(value) for name, value in piece.cells)) < 0:
            return None
    return pieces


def _grid(rows: list[list[HtmlElement]]) -> list[GridRow]:
    grid = []
    # For each column, the cell that reaches down from above, and its last row.
    reaching: dict[int, tuple[GridCell, int]] = {}
    for number, elements in enumerate(rows):
        row = {column: cell for column, (cell, last) in reaching.items() if last >= number}
        column, has_text = 0, False
        for element in elements:
            cell = _cell(element)
            has_text = has_text or bool(cell.text)
            while column in row:
                column += 1
            if column >= MAX_COLUMNS:
                return []
            for _ in range(min(_span(element, "colspan"), MAX_COLUMNS - column)):
                row[column] = cell
                reaching[column] = cell, number + _span(element, "rowspan") - 1
                column += 1
        if has_text:
            grid.append([row.get(at) or GridCell() for at in range(max(row) + 1)])
    return grid


def _cell(element: HtmlElement) -> GridCell:
    text = line_of(element)
    is_heading = element.tag == "th" or element.getparent().getparent().tag == "thead"
    bold = element.iter("b", "strong") if len(element) else ()
    is_bold = any(line_of(part) == text for part in bold)
    return GridCell(text, is_heading, is_bold)


def _span(element: HtmlElement, name: str) -> int:
    value = element.get(name, "").strip()
    return max(1, int(value)) if value.isdecimal() and len(value) < 6 else 1
