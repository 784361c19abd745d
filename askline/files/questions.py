"""Questions, with or without labels, from text, CSV and JSON Lines files."""

import csv
import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Annotated, Any

from pydantic import (
    AliasChoices,
    BaseModel,
    BeforeValidator,
    Field,
    ValidationError,
    field_validator,
)

from askline.files.decoding import invalid_row, read_json_lines, read_lines
from askline.files.documents import JSON_LINES
from shared.answers import Question, QuestionText, Topic
from shared.documents import Identifier
from shared.errors import InputError, checked

Texts = Annotated[list[Identifier], BeforeValidator(lambda v: v if isinstance(v, list) else [v])]


class Nugget(BaseModel):
    text: str
    vital: bool = True


class QuestionRow(BaseModel):
    """`answers` is None without labels, and empty for a question that has no answer."""

    question: QuestionText
    id: Identifier | None = None
    topic: Topic = None
    answers: Texts | None = Field(None, validation_alias=AliasChoices("answers", "answer"))
    answer_patterns: Texts = []
    document_ids: Texts = Field(
        [],
        validation_alias=AliasChoices("document_ids", "passage_ids", "document_id", "passage_id"),
    )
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


def question_rows(question: str | None, path: Path | None) -> list[QuestionRow]:
    """The one question on the command line, or those of a file."""
    if path is not None and question is None:
        return read_questions(path)
    if path is not None or question is None:
        raise InputError("Give either a question or --file.")
    return [checked(QuestionRow, {"question": question})]


def read_questions(path: Path, needs: tuple[str, ...] = ()) -> list[QuestionRow]:
    """Every row, checked. Each must have at least one of the fields in `needs`."""
    suffix = path.suffix.lower()
    if suffix in (*JSON_LINES, ".json"):
        rows = list(read_json_lines(path, QuestionRow))
    else:
        rows = []
        for line, fields in _table(path) if suffix in (".csv", ".tsv") else _lines(path):
            try:
                rows.append((line, _row(fields)))
            except ValidationError as error:
                raise invalid_row(path, line, error) from None
    if not rows:
        raise InputError(f"{path} has no questions.")
    for line, row in rows:
        if needs and not any(
            getattr(row, name) is not None for name in row.model_fields_set & {*needs}
        ):
            raise InputError(f"{path}, line {line}: the row has no {' or '.join(needs)}.")
    return [row for _, row in rows]


def _row(fields: str | dict[str, Any]) -> QuestionRow:
    if isinstance(fields, str):
        return QuestionRow.model_validate_json(fields)
    return QuestionRow.model_validate(fields)


def _lines(path: Path) -> Iterator[tuple[int, Any]]:
    """A line is a question, or a JSON row: a pipe has no name to tell which."""
    for number, line in enumerate(map(str.strip, read_lines(path)), 1):
        if line:
            yield number, line if line.startswith('{"') else {"question": line}


def _table(path: Path) -> Iterator[tuple[int, Any]]:
    lines = read_lines(path)
    first = next(lines, "")
    delimiter = max("\t" if path.suffix.lower() == ".tsv" else ",", ";", "\t", key=first.count)
    table = csv.reader(chain([first], lines), delimiter=delimiter, strict=True)
    try:
        header = [name.strip().lower() for name in next(table, [])]
        if "question" not in header:
            raise InputError(f"{path}, line 1: no column is headed `question`.")
        # An empty answer cell marks a question that has no answer.
        empty: dict[str, Any] = {name: [] for name in header if name in ("answer", "answers")}
        for cells in table:
            if any(cell.strip() for cell in cells[len(header) :]):
                raise InputError(
                    f"{path}, line {table.line_num}: more cells than headings. "
                    f"Put quotes around text that holds {delimiter!r}."
                )
            if row := {
                n: cell.strip() for n, cell in zip(header, cells, strict=False) if cell.strip()
            }:
                yield table.line_num, {"question": "", **empty, **row}
    except csv.Error as error:
        raise InputError(f"{path}, line {table.line_num}: {error}.") from None
