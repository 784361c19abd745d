"""Rows from any file that has them."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from services.indexer.formats.files import File, Reading
from services.indexer.formats.opening import open_path
from services.indexer.formats.tables.columns import Layout, Row, table_rows
from services.indexer.formats.tables.delimited import delimited_cells
from services.indexer.formats.tables.json_rows import json_lines_rows, json_rows
from services.indexer.formats.tables.workbooks import workbook_rows
from shared.contracts.errors import Model, describe_invalid


def _delimited_rows(file: File, layout: Layout) -> Iterator[Row]:
    return table_rows(file, layout, delimited_cells(file, layout))


TABLES = {
    ".csv": _delimited_rows,
    ".tsv": _delimited_rows,
    ".xlsx": workbook_rows,
    ".xlsm": workbook_rows,
}
ROW_READERS: dict[str, Callable[[File, Layout], Iterator[Row]]] = {
    **TABLES,
    ".json": json_rows,
    ".jsonl": json_lines_rows,
    ".ndjson": json_lines_rows,
}
TEXT_HEADINGS = ("text", "body", "content", "contents", "passage", "context", "paragraph")


def read_rows(file: File, layout: Layout) -> Iterator[Row]:
    """A pipe has no name to tell its type, and is taken for JSON Lines."""
    return ROW_READERS.get(file.kind, json_lines_rows)(file, layout)


def as_model(file: File, model: type[Model], place: str, fields: Mapping[str, Any]) -> Model:
    try:
        return model.model_validate(fields)
    except ValidationError as error:
        raise file.error(f"{describe_invalid(error.errors())}.", place) from None


def read_models(
    path: Path, model: type[Model], main: str, reading: Reading, tell: Callable[[str], None]
) -> list[Model]:
    """Every row, checked. An empty cell is an absent field. `tell` gets the reader's notes."""
    usual = {"text": TEXT_HEADINGS}
    layout = Layout({name: usual.get(name, [name]) for name in (main, *model.model_fields)})
    with open_path(path, reading) as file:
        rows = [
            as_model(file, model, place, {k: v for k, v in row.items() if v != "" or k == main})
            for place, row in read_rows(file, layout)
        ]
    for note in file.notes:
        tell(f"{path}: {note}")
    return rows
