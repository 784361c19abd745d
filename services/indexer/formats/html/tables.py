"""An HTML table as rows whose cells know their headings, unless it only lays out the page."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from lxml.html import HtmlElement

from services.indexer.formats.html.elements import HEADINGS, has, letters, line_of, names_of

MAX_COLUMNS = 200
MAX_HEADING_CHARACTERS = 200
# Without headings, a longer cell than this means that the table is only the page's layout.
MAX_PLAIN_CELL_CHARACTERS = 500
# Headings and merged cells are repeated in each row. This bounds what a small file can become.
MAX_GROWTH = 50


class Line(NamedTuple):
    """`cells` are headings and values. A label or a note is one cell across the whole table."""

    kind: Literal["row", "field", "label", "note"]
    cells: list[tuple[str, str]]


@dataclass(eq=False)
class _Cell:
    """A merged cell is the same object in each place that it covers."""

    text: str
    is_heading: bool
    is_bold: bool


def table_lines(table: HtmlElement) -> list[Line] | None:
    """None for a table that is layout."""
    has_head = table.find("thead") is not None
    if "presentation" in names_of(table) or (not has_head and has(table, "table", *HEADINGS)):
        return None
    rows = table.xpath("thead/tr") + table.xpath("tr|tbody/tr") + table.xpath("tfoot/tr")
    cells = [row.xpath("td|th") for row in rows]
    size = letters(table)
    within = (*table.xpath("caption"), *(cell for row in cells for cell in row))
    # Broken markup leaves text outside the cells.
    if size > sum(map(letters, within)) or not (grid := _grid(cells)):
        return None
    filled = {column for row in grid for column, cell in enumerate(row) if cell.text}
    grid = [[cell for column, cell in enumerate(row) if column in filled] for row in grid]
    if not any(len(_distinct(row)) > 1 for row in grid):
        return None
    if not any(cell.is_heading for row in grid for cell in row):
        longest = max(len(cell.text) for row in grid for cell in row)
        if len(grid) == 1 or longest > MAX_PLAIN_CELL_CHARACTERS or has(table, "pre", "li"):
            return None
    return _lines(grid, len(filled), MAX_GROWTH * (size + 200))


def _grid(rows: list[list[HtmlElement]]) -> list[list[_Cell]]:
    grid = []
    # For each column, the cell that reaches down from above, and its last row.
    reaching: dict[int, tuple[_Cell, int]] = {}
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
            grid.append([row.get(at) or _Cell("", False, False) for at in range(max(row) + 1)])
    return grid


def _cell(element: HtmlElement) -> _Cell:
    text = line_of(element)
    is_heading = element.tag == "th" or element.getparent().getparent().tag == "thead"
    is_bold = any(line_of(bold) == text for bold in element.iter("b", "strong"))
    return _Cell(text, is_heading, is_bold)


def _span(element: HtmlElement, name: str) -> int:
    value = element.get(name, "").strip()
    return max(1, int(value)) if value.isdecimal() and len(value) < 6 else 1


def _distinct(cells: list[_Cell]) -> list[_Cell]:
    return [cell for cell in dict.fromkeys(cells) if cell.text]


def _lines(grid: list[list[_Cell]], width: int, room: int) -> list[Line] | None:
    lines: list[Line] = []
    head: list[list[_Cell]] = []
    headings: list[str] = []
    is_first, in_head = True, False
    for number, row in enumerate(grid):
        cells, is_last = _distinct(row), number == len(grid) - 1
        if len(cells) == 1 and (len(set(row)) == 1 and (len(row) > 1 or cells[0].is_heading)):
            text = cells[0].text
            is_note = is_last or text.endswith(".") or len(text) > MAX_HEADING_CHARACTERS
            lines.append(Line("note" if is_note else "label", [("", text)]))
            continue
        is_below_merged = in_head and len(set(head[-1])) < len(head[-1]) and row[0] is head[-1][0]
        if not is_last and _is_heading_row(cells, is_first, is_below_merged, width):
            head, in_head = [*head[-3:], row] if in_head else [row], True
            columns = ([above[at] for above in head if at < len(above)] for at in range(width))
            headings = [" ".join(cell.text for cell in _distinct(column)) for column in columns]
        else:
            lines += _body_lines(row, headings, width)
            in_head = False
            room -= sum(len(heading) + len(value) for heading, value in lines[-1].cells)
            if room < 0:
                return None
        is_first = False
    return lines


def _is_heading_row(cells: list[_Cell], is_first: bool, is_below_merged: bool, width: int) -> bool:
    if any(len(cell.text) > MAX_HEADING_CHARACTERS for cell in cells):
        return False
    if is_below_merged or all(cell.is_heading for cell in cells):
        return is_first or is_below_merged or len(cells) > 1
    if not is_first or (any(cell.is_heading for cell in cells[:1]) and not cells[-1].is_heading):
        return False
    are_names = all(len(c.text) < 50 and c.text[0].isalpha() and c.text[-1] != ":" for c in cells)
    return all(cell.is_bold or cell.is_heading for cell in cells) or (width > 2 and are_names)


def _body_lines(row: list[_Cell], headings: list[str], width: int) -> list[Line]:
    cells = _distinct(row)
    labels, values = cells[::2], cells[1::2]
    if not headings and len(labels) == len(values):
        are_labels = all(label.is_heading or label.text.endswith(":") for label in labels)
        if width == 2 or are_labels:
            pairs = zip(labels, values, strict=True)
            return [Line("field", [(a.text.rstrip(": "), b.text)]) for a, b in pairs]
    above: dict[_Cell, dict[str, None]] = {cell: {} for cell in cells}
    for cell, heading in zip(row, headings, strict=False):
        if cell.text and heading:
            above[cell][heading.rstrip(":")] = None
    return [Line("row", [(", ".join(names), cell.text) for cell, names in above.items()])]
