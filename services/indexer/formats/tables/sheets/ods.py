"""OpenDocument's spreadsheets, which store each cell's text as it is shown."""

from collections.abc import Iterator
from typing import Any

from services.indexer.formats.files import File
from services.indexer.formats.office.packages import attribute, parse_xml, unpacked
from services.indexer.formats.opening import ENCRYPTED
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
    if b"encryption-data" in parts.get("META-INF/manifest.xml", b""):
        raise file.error(ENCRYPTED)
    content = parse_xml(parts["content.xml"])
    styles: _Styles = {}
    for style in content.iterfind("{*}automatic-styles/{*}style"):
        for look in style.iterfind("{*}text-properties"):
            line = attribute(look, "text-line-through-style") or attribute(
                look, "text-line-through-type"
            )
            height = attribute(look, "text-position")
            is_raised = None if height is None else height.startswith(("super", *"123456789"))
            styles[attribute(style, "name")] = None if line is None else line != "none", is_raised
    sheets = []
    for table in content.iterfind("{*}body/{*}spreadsheet/{*}table"):
        name = table.get(f"{_TABLE}name") or "Sheet"
        merges: list[Merge] = []
        sheets.append(Sheet(name, list(_rows(file, name, table, styles, merges)), merges.copy))
    return sheets


def _rows(
    file: File, name: str, table: Any, styles: _Styles, merges: list[Merge]
) -> Iterator[Numbered]:
    number, seen = 1, 0
    for row in table.iter(f"{_TABLE}table-row"):
        texts: list[str] = []
        column = 0
        for cell in row:
            look = _looks(cell, Run(""), styles)
            lines = (cell_text(file, name, _runs(p, look, styles)) for p in cell.iterfind("{*}p"))
            text = "\n".join(lines) or attribute(cell, "value") or ""
            times = _count(cell, "columns-repeated")
            if text:
                times = min(times, MAX_COLUMNS)
                texts += [""] * (min(column, MAX_COLUMNS) - len(texts)) + [text] * times
                down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
                if down > 1 or across > 1:
                    merges.append(Merge(number, number + down - 1, column, column + across - 1))
            column += times
        times = _count(row, "rows-repeated")
        if texts and (
            (seen := seen + times * len(texts)) > MAX_CELLS or number + times > MAX_ROWS + 1
        ):
            raise file.error(f"sheet {name!r} {TOO_LARGE}")
        yield from ((number + n, texts) for n in range(times if texts else 0))
        number += times


def _count(element: Any, name: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{name}", 1)))


def _looks(element: Any, around: Run, styles: _Styles) -> Run:
    is_struck, is_raised = styles.get(attribute(element, "style-name"), (None, None))
    return Run(
        "",
        around.is_struck if is_struck is None else is_struck,
        around.is_raised if is_raised is None else is_raised,
    )


def _runs(element: Any, around: Run, styles: _Styles) -> Iterator[Run]:
    look = _looks(element, around, styles)
    is_space = str(element.tag).endswith(("}s", "}tab", "}line-break"))
    yield look._replace(text=" " if is_space else element.text or "")
    for child in element:
        yield from _runs(child, look, styles)
        yield look._replace(text=child.tail or "")
