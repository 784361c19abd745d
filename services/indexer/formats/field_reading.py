"""A file's own metadata: a row's other cells, a JSON object's other fields, and front matter.

What cannot be metadata is left out with a note. It never keeps the document itself out.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

import yaml

from services.indexer.formats.files import File
from shared.contracts.metadata import ID, Fields, check_field, check_size
from shared.documents.front_matter import front_matter

MAX_NESTING = 4
# A file whose rows all have different names must not give a note for each.
MAX_NOTES = 20


def usable_fields(file: File, given: Mapping[str, Any]) -> Fields:
    """With those that the user gave for every document. Empty values are no values."""
    common, own = file.read_options.metadata, {}
    for name, held in _flattened(given, ""):
        if name and name != ID and name not in common and held not in (None, "", [], {}):
            try:
                own[name] = check_field(name, held)
            except ValueError as error:
                _note(file, str(error))
    with suppress(ValueError):
        return check_size(common | own)
    kept = common
    for name, held in own.items():
        try:
            kept = check_size(kept | {name: held})
        except ValueError as error:
            _note(file, f"{name!r} has no room, as {error}")
    return kept


def front_matter_fields(text: str) -> dict[str, Any]:
    """Values stay as they are written, so that `version: 2.10` is not the number 2.1."""
    fields: dict[str, Any] = {}
    for block in front_matter(text)[0]:
        (cell,) = block.cells
        try:
            (held,) = yaml.load(text[block.start : block.end], yaml.BaseLoader).values()
        except (yaml.YAMLError, ValueError, AttributeError, RecursionError):
            # People write "summary: Note: this", which is not YAML.
            held = " ".join(text[cell.start : cell.end].split())
        if cell.heading.lower() != "title":
            fields[cell.heading] = held.strip() if isinstance(held, str) else held
    return fields


def _flattened(given: Mapping[str, Any], above: str, depth: int = 1) -> Iterator[tuple[str, Any]]:
    """What is nested is named by its path: `author.name`."""
    for name, held in given.items():
        if isinstance(held, dict) and depth < MAX_NESTING:
            yield from _flattened(held, f"{above}{name}.", depth + 1)
        else:
            yield f"{above}{name}".strip(), held


def _note(file: File, cause: str) -> None:
    if len(file.notes) < MAX_NOTES:
        file.note(f"some metadata was left out: {cause}.")
