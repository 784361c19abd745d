"""A cell's text, less what is struck out, and with what is raised kept apart."""

from collections.abc import Iterable
from typing import NamedTuple

from services.indexer.formats.files import File
from services.indexer.formats.raised import raised, without_note_marks

MAX_CELLS = 50_000_000
MAX_ROWS = 1_048_576
TOO_LARGE = f"is over {MAX_ROWS:,} rows or {MAX_CELLS:,} cells."


class Run(NamedTuple):
    text: str
    is_struck: bool = False
    is_raised: bool = False


def cell_text(file: File, sheet: str, runs: Iterable[Run]) -> str:
    words = ""
    for text, is_struck, is_raised in runs:
        if is_struck and text.strip():
            file.note_struck(f" of sheet {sheet!r}")
        else:
            words += raised(text) if is_raised else text
    return without_note_marks(words)
