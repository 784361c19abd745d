"""Questions, with or without labels, from text files and from any file of rows."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from askline.output.terminal import tell
from askline.questions import QuestionRow
from services.indexer.formats.decoding import read_lines, tidy
from services.indexer.formats.files import File, ReadOptions
from services.indexer.formats.opening import open_path
from services.indexer.formats.rows import as_model, has_rows, is_table, read_rows
from services.indexer.formats.tables.columns import Layout, Row
from shared.contracts.errors import InputError

LAYOUT = Layout(
    {
        "question": ("question", "questions", "query"),
        "answer": ("answer", "answers"),
        "document_ids": ("document_ids", "passage_ids", "document_id", "passage_id"),
        **{n: (n,) for n in ("id", "topic", "label", "answer_patterns", "nuggets", "organization")},
        "filter": ("filter",),
    }
)


def read_questions(
    path: Path, needs: tuple[str, ...] = (), read_options: ReadOptions | None = None
) -> list[QuestionRow]:
    """Every row, checked. Each must have at least one of the fields in `needs`."""
    rows = []
    with open_path(path, read_options or ReadOptions()) as file:
        for place, fields in _rows(file):
            rows.append(row := as_model(file, QuestionRow, place, fields))
            if needs and all(
                getattr(row, name) is None for name in row.model_fields_set & {*needs}
            ):
                flag = "--label-column" if "label" in needs else "--answer-column"
                raise file.error(f"the row has no {' or '.join(needs)}. See {flag}.", place)
    if not rows:
        raise InputError(f"{path} has no questions.")
    for note in file.notes:
        tell(f"{path}: {note}")
    return rows


def _rows(file: File) -> Iterator[Row]:
    if not has_rows(file):
        for number, line in enumerate(map(tidy, read_lines(file)), 1):
            if line.strip():
                yield f"line {number}", {"question": line.strip()}
        return
    from_table = is_table(file)
    for place, row in read_rows(file, LAYOUT):
        if "answer" in row:
            row["answers"] = row.pop("answer")
        if from_table:
            # An empty answer cell marks a question that has no answer.
            empty: dict[str, Any] = {"question": "", "answers": []}
            row = {name: cell or empty[name] for name, cell in row.items() if cell or name in empty}
        yield place, row
