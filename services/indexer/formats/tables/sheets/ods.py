"""OpenDocument's spreadsheets, which store each cell's text as it is shown."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from services.indexer.formats.files import File
from services.indexer.formats.office.packages import attribute, parse_xml, unpacked
from services.indexer.formats.opening import check_expansion
from services.indexer.formats.tables.sheet import Merge, Numbered, Sheet
from services.indexer.formats.tables.sheets.styled import (
    MAX_CELLS,
    MAX_ROWS,
    TOO_LARGE,
    Run,
    cell_text,
)

MAX_COLUMNS = 16_384

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
# For each style's name, whether it strikes text out and whether it raises it, if it says.
_Styles = dict[str | None, tuple[bool | None, bool | None]]


def ods_sheets(file: File) -> list[Sheet]:
    parts = unpacked(file)
    content = parse_xml(parts["content.xml"])
    named = [parse_xml(parts["styles.xml"])] if parts.get("styles.xml") else []
    styles = _styles([*named, content])
    hidden = {
        attribute(look.getparent(), "name")
        for look in content.iterfind("{*}automatic-styles/{*}style/{*}table-properties")
        if attribute(look, "display") == "false"
    }
    sheets, cells = [], 0
    for table in content.iterfind("{*}body/{*}spreadsheet/{*}table"):
        name = table.get(f"{_TABLE}name") or "Sheet"
        merges: list[Merge] = []
        rows = list(_rows(file, name, table, styles, merges))
        check_expansion(file, cells := cells + sum(len(texts) for _, texts in rows), file.size)
        sheets.append(Sheet(name, rows, merges.copy, attribute(table, "style-name") in hidden))
    return sheets


def _styles(trees: list[Any]) -> _Styles:
    styles: _Styles = {}
    for style in (style for tree in trees for style in tree.iterfind("*/{*}style")):
        is_struck, is_raised = styles.get(attribute(style, "parent-style-name"), (None, None))
        for look in style.iterfind("{*}text-properties"):
            lines = (attribute(look, f"text-line-through-{part}") for part in ("style", "type"))
            if line := next(filter(None, lines), None):
                is_struck = line != "none"
            if height := attribute(look, "text-position"):
                is_raised = height.startswith(("super", *"123456789"))
        styles[attribute(style, "name") or ""] = is_struck, is_raised
    return styles


def _column_styles(table: Any) -> dict[int, str | None]:
    """A cell that names no style has its column's."""
    names = (
        column.get(f"{_TABLE}default-cell-style-name")
        for column in table.iter(f"{_TABLE}table-column")
        for _ in range(_count(column, "columns-repeated"))
    )
    return dict(enumerate(islice(names, MAX_COLUMNS)))


def _rows(
    file: File, name: str, table: Any, styles: _Styles, merges: list[Merge]
) -> Iterator[Numbered]:
    number, seen, defaults = 1, 0, _column_styles(table)
    for row in table.iter(f"{_TABLE}table-row"):
        texts: list[str] = []
        column = 0
        for cell in row:
            look = _looks(attribute(cell, "style-name") or defaults.get(column), Run(""), styles)
            lines = (cell_text(file, name, _runs(p, look, styles)) for p in cell.iterfind("{*}p"))
            has_text = cell.find("{*}p") is not None
            text = "\n".join(lines) if has_text else attribute(cell, "value") or ""
            times = _count(cell, "columns-repeated")
            if text and column + times > MAX_COLUMNS:
                raise file.error(f"sheet {name!r} is over {MAX_COLUMNS:,} columns wide.")
            if text:
                texts += [""] * (column - len(texts)) + [text] * times
                down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
                if down > 1 or across > 1:
                    merges.append(Merge(number, number + down - 1, column, column + across - 1))
            column += times
        times = _count(row, "rows-repeated")
        seen += times * len(texts)
        if texts and (seen > MAX_CELLS or number + times > MAX_ROWS + 1):
            raise file.error(f"sheet {name!r} {TOO_LARGE}")
        yield from ((number + n, texts) for n in range(times if texts else 0))
        number += times


def _count(element: Any, name: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{name}", 1)))


def _looks(style: str | None, around: Run, styles: _Styles) -> Run:
    is_struck, is_raised = styles.get(style, (None, None))
    return Run(
        "",
        around.is_struck if is_struck is None else is_struck,
        around.is_raised if is_raised is None else is_raised,
    )


def _runs(element: Any, around: Run, styles: _Styles) -> Iterator[Run]:
    look = _looks(attribute(element, "style-name"), around, styles)
    is_space = str(element.tag).endswith(("}s", "}tab", "}line-break"))
    yield look._replace(text=" " if is_space else element.text or "")
    for child in element:
        yield from _runs(child, look, styles)
        yield look._replace(text=child.tail or "")
