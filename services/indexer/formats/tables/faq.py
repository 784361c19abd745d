"""Rows that hold a question and its answer."""

import re
from collections.abc import Sequence

from services.indexer.formats.grids.cells import is_figure
from services.indexer.formats.pieces import Labelled, Piece
from services.indexer.formats.tables.columns import plain

# A wider row that happens to hold a question is a record, unless its headings say otherwise.
MAX_UNNAMED_CELLS = 3

_QUESTION = re.compile(r"q|(?:\w+_)?(?:questions?|faq|query)(?:_text)?")
_ANSWER = re.compile(r"a|(?:\w+_)?(?:answers?|response|reply)(?:_text)?")


def mostly_ask(rows: Sequence[Sequence[str]]) -> bool:
    """Whether over half of these rows, which follow a table's first, have a question."""
    return 2 * sum(any(map(_is_question, row[:-1])) for row in rows) > len(rows)


def as_faq(piece: Piece, is_asking: bool = False) -> list[Piece] | None:
    """A question as a term, with its answer and the other cells under it.

    In a table that `is_asking`, a question mark will do in place of the headings.
    """
    cells = list(piece.cells)
    if piece.kind == "field" and cells[0][0].endswith("?"):
        cells, is_asking = [("", cells[0][0]), ("", cells[0][1])], True
    if not (pair := _by_headings(cells) or (is_asking and _by_question_mark(cells))):
        return None
    (_, question), (_, answer) = pair
    others = [cell for cell in cells if cell not in pair]
    level = piece.level + 1
    found = [Piece("term", question, piece.level), Piece("paragraph", answer, level)]
    return found + [Piece("row", level=level, cells=others)] * bool(others)


def _by_headings(cells: list[Labelled]) -> list[Labelled] | None:
    asked = [c for c in cells if _QUESTION.fullmatch(plain(c[0])) and not is_figure(c[1])]
    answers = [c for c in cells if _ANSWER.fullmatch(plain(c[0]))]
    # In a quiz, the column A is only the first of the choices.
    is_quiz = {"a", "b"} <= {plain(heading) for heading, _ in cells}
    answers = [cell for cell in answers if not (is_quiz and plain(cell[0]) == "a")]
    return [asked[0], answers[0]] if asked and answers else None


def _by_question_mark(cells: list[Labelled]) -> list[Labelled] | None:
    at = next((n for n, (_, value) in enumerate(cells[:-1]) if _is_question(value)), None)
    return None if at is None or len(cells) > MAX_UNNAMED_CELLS else cells[at : at + 2]


def _is_question(text: str) -> bool:
    return text.endswith("?") and " " in text
