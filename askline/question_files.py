"""Questions, with or without labels, from text files and from any file of rows."""

import re
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, Field, field_validator

from askline.output.terminal import tell
from services.indexer.formats.decoding import read_lines, tidy
from services.indexer.formats.files import File, Reading
from services.indexer.formats.opening import open_path
from services.indexer.formats.rows import ROW_READERS, TABLES, as_model, read_rows
from services.indexer.formats.tables.columns import Layout, Row
from shared.contracts.collections import Identifier
from shared.contracts.errors import InputError, checked
from shared.contracts.result import Question, QuestionText, Topic

Texts = Annotated[list[Identifier], BeforeValidator(lambda v: v if isinstance(v, list) else [v])]

LAYOUT = Layout(
    {
        "question": ("question", "questions", "query"),
        "answer": ("answer", "answers"),
        "document_ids": ("document_ids", "passage_ids", "document_id", "passage_id"),
        **{n: (n,) for n in ("id", "topic", "label", "answer_patterns", "nuggets", "organization")},
    }
)


class Nugget(BaseModel):
    text: str
    vital: bool = True


class QuestionRow(BaseModel):
    """`answers` is None without labels, and empty for a question that has no answer."""

    question: QuestionText
    id: Identifier | None = None
    topic: Topic = None
    answers: Texts | None = None
    answer_patterns: Texts = []
    document_ids: Texts = []
    label: str | None = None
    nuggets: list[Nugget] = []
    organization: float | None = Field(None, ge=0, le=1)

    @field_validator("answer_patterns")
    @classmethod
    def _compile(cls, patterns: list[str]) -> list[str]:
        for pattern in patterns:
            try:
                re.compile(pattern)
            except re.error as error:
                raise ValueError(f"{pattern!r} is not a regular expression: {error}") from None
        return patterns

    def asked(self, **options: Any) -> Question:
        """The request for this question. Options that are None take their defaults."""
        fields = options | {"question": self.question, "topic": self.topic or options.get("topic")}
        return checked(Question, {k: v for k, v in fields.items() if v is not None})


def question_rows(question: str | None, path: Path | None, reading: Reading) -> list[QuestionRow]:
    """The one question on the command line, or those of a file."""
    if path is not None and question is None:
        return read_questions(path, reading=reading)
    if path is not None or question is None:
        raise InputError("Give either a question or --file.")
    return [checked(QuestionRow, {"question": question})]


def read_questions(
    path: Path, needs: tuple[str, ...] = (), reading: Reading | None = None
) -> list[QuestionRow]:
    """Every row, checked. Each must have at least one of the fields in `needs`."""
    rows = []
    with open_path(path, reading or Reading()) as file:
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
    if file.kind not in ROW_READERS and not _holds_json(file):
        for number, line in enumerate(map(tidy, read_lines(file)), 1):
            if line.strip():
                yield f"line {number}", {"question": line.strip()}
        return
    for place, row in read_rows(file, LAYOUT):
        if "answer" in row:
            row["answers"] = row.pop("answer")
        if file.kind in TABLES:
            # An empty answer cell marks a question that has no answer.
            empty: dict[str, Any] = {"question": "", "answers": []}
            row = {name: cell or empty[name] for name, cell in row.items() if cell or name in empty}
        yield place, row


def _holds_json(file: File) -> bool:
    with closing(read_lines(file)) as lines:
        return next(filter(str.strip, lines), "").lstrip().startswith('{"')
