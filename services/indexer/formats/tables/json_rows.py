"""The rows of JSON and JSON Lines files, and of SQuAD's own layout."""

import json
from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import Any

from pydantic_core import from_json

from services.indexer.formats.decoding import one_line, read_lines, read_text
from services.indexer.formats.files import File
from services.indexer.formats.grids.headings import MAX_HEADING_CHARACTERS
from services.indexer.formats.pieces import Labelled, Piece
from services.indexer.formats.tables.columns import Layout, Row, joined, other_cells
from services.indexer.formats.tables.records import record_fields, title_of, unused_cells

MAX_JSON_BYTES = 500_000_000

_Placed = tuple[str, Any]


def json_lines_rows(file: File, layout: Layout) -> Iterator[Row]:
    with closing(read_lines(file)) as lines:
        first = next(filter(str.strip, lines), "").strip()
    is_one_value = first == "{" or first.startswith("[")
    return json_rows(file, layout) if is_one_value else _fields(file, layout, _lines(file))


def json_rows(file: File, layout: Layout) -> Iterator[Row]:
    """A list of rows, an object that holds one such list, a single row, or JSON Lines."""
    file.require_size(MAX_JSON_BYTES)
    if not (text := read_text(file)).strip():
        return iter(())
    try:
        value = from_json(text)
    except ValueError as error:
        if "trailing characters" in str(error) and text.lstrip().startswith('{"'):
            return _fields(file, layout, _lines(file))
        raise file.error(f"Invalid JSON: {error}.") from None
    if isinstance(value, dict) and not _is_row(file, layout, value):
        lists = [v for v in value.values() if isinstance(v, list) and v and isinstance(v[0], dict)]
        value = lists[0] if len(lists) == 1 else value
    items = value if isinstance(value, list) else [value]
    if items and isinstance(items[0], dict) and isinstance(items[0].get("paragraphs"), list):
        return _fields(file, layout, _squad(file, layout, items))
    return _fields(file, layout, ((f"item {n}", item) for n, item in enumerate(items, 1)))


def _is_row(file: File, layout: Layout, value: dict[str, Any]) -> bool:
    main = Layout({layout.main: layout.headings[layout.main]})
    return bool(main.known_among(file, (k for k, v in value.items() if isinstance(v, str))))


def _lines(file: File) -> Iterator[_Placed]:
    for number, line in enumerate(read_lines(file), 1):
        # Files that were joined end to end have a byte-order mark at each seam.
        if line := line.strip().lstrip("\ufeff"):
            try:
                yield f"line {number}", from_json(line)
            except ValueError as error:
                reason = str(error).replace(" at line 1 column ", " at column ")
                raise file.error(f"Invalid JSON: {reason}.", f"line {number}") from None


def _squad(file: File, layout: Layout, articles: list[Any]) -> Iterator[_Placed]:
    """A row for each paragraph or, where questions are wanted, for each question."""
    for number, article in enumerate(articles, 1):
        place = f"article {number}"
        try:
            title = article.get("title", "").replace("_", " ")
            for paragraph in article["paragraphs"]:
                if layout.main != "question":
                    yield place, {"title": title, "text": paragraph["context"]}
                    continue
                for asked in paragraph["qas"]:
                    answers = [answer["text"] for answer in asked.get("answers", ())]
                    yield place, asked | {"answers": answers}
        except (KeyError, TypeError, AttributeError):
            raise file.error("this is not in SQuAD's layout.", place) from None


def _fields(file: File, layout: Layout, items: Iterable[_Placed]) -> Iterator[Row]:
    keys: list[str] | None = None
    are_records = False
    for place, item in items:
        if isinstance(item, str):
            item = {layout.main: item}
        if not isinstance(item, dict):
            raise file.error(f"a row should be an object, not {json.dumps(item)[:40]}.", place)
        if keys is None and layout.takes_records and not are_records:
            are_records = layout.main not in layout.match(file, list(item), place)
            if are_records:
                file.note(f"no field is named `{layout.main}`, so each row is kept whole.")
        if are_records:
            row = Piece("row", cells=list(_cells(item, "")))
            fields = record_fields(file, layout, title_of(file), [row], has_own_ids=False)
            yield (
                place,
                fields | {"metadata": _metadata(unused_cells(layout, item.items(), fields))},
            )
            continue
        if list(item) != keys:
            keys = list(item)
            columns = layout.match(file, keys, place)
            if layout.main not in columns:
                raise layout.doubt(file, keys, place, f"no field is named `{layout.main}`")
        values = list(item.values())
        fields = {field: joined(keys, values, at) for field, at in columns.items()}
        if layout.takes_records:
            fields["metadata"] = _metadata(other_cells(keys, values, columns))
        yield place, fields


def _metadata(others: dict[str, Any]) -> dict[str, Any]:
    """A row's `metadata` object comes first. The `blocks` of an exported document are none."""
    if isinstance(others.get("blocks"), list):
        del others["blocks"]
    own: dict[str, Any] = others.pop("metadata") if isinstance(others.get("metadata"), dict) else {}
    return own | {name: held for name, held in others.items() if name not in own}


def _cells(value: Any, heading: str) -> Iterator[Labelled]:
    """What is nested stands under all the names above it."""
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _cells(inner, f"{heading} {_shown(name)}".strip()[:MAX_HEADING_CHARACTERS])
    elif isinstance(value, list) and any(isinstance(each, dict | list) for each in value):
        for inner in value:
            yield from _cells(inner, heading)
    elif text := ", ".join(map(_shown, value)) if isinstance(value, list) else _shown(value):
        yield heading, text


def _shown(value: object) -> str:
    return "" if value is None else one_line(str(value))
