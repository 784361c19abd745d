"""Rows from any file that has them."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from services.indexer.formats.decoding import read_lines
from services.indexer.formats.file_types import JSON_LINES, RowFile, type_of
from services.indexer.formats.files import File, ReadOptions
from services.indexer.formats.opening import open_path
from services.indexer.formats.tables.columns import Layout, Row
from shared.contracts.errors import Model, describe_invalid

TEXT_HEADINGS = ("text", "body", "content", "contents", "passage", "context", "paragraph")


def read_rows(file: File, layout: Layout) -> Iterator[Row]:
    """A pipe has no name to tell its type, and is taken for JSON Lines."""
    file_type = type_of(file)
    return (file_type if isinstance(file_type, RowFile) else JSON_LINES).read(file, layout)


def as_model(file: File, model: type[Model], place: str, fields: Mapping[str, Any]) -> Model:
    try:
        return model.model_validate(fields)
    except ValidationError as error:
        raise file.error(f"{describe_invalid(error.errors())}.", place) from None


def read_models(
    path: Path,
    model: type[Model],
    main: str,
    read_options: ReadOptions,
    tell: Callable[[str], None],
) -> list[Model]:
    """Every row, checked. An empty cell is an absent field. `tell` gets the reader's notes."""
    usual = {"text": TEXT_HEADINGS}
    layout = Layout({name: usual.get(name, [name]) for name in (main, *model.model_fields)})
    with open_path(path, read_options) as file:
        rows = [
            as_model(file, model, place, {k: v for k, v in row.items() if v != "" or k == main})
            for place, row in read_rows(file, layout)
        ]
    for note in file.notes:
        tell(f"{path}: {note}")
    return rows


def has_rows(file: File) -> bool:
    """By its type or, as a pipe has none, because it opens with a JSON object."""
    if isinstance(type_of(file), RowFile):
        return True
    with closing(read_lines(file)) as lines:
        return next(filter(str.strip, lines), "").lstrip().startswith('{"')


def is_table(file: File) -> bool:
    file_type = type_of(file)
    return isinstance(file_type, RowFile) and file_type.is_table
