"""A question as a user gives it to a command, with or without labels."""

import re
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, Field, field_validator

from services.indexer.formats.files import ReadOptions
from shared.contracts.collections import Identifier
from shared.contracts.errors import InputError, checked
from shared.contracts.filters import MetadataFilter, parse_filter
from shared.contracts.request import Question, QuestionText, Topic
from shared.contracts.result import Kind

Texts = Annotated[list[Identifier], BeforeValidator(lambda v: v if isinstance(v, list) else [v])]


class Nugget(BaseModel):
    text: str
    vital: bool = True


class QuestionRow(BaseModel):
    """`answers` is None without labels, and empty for a question that has no answer."""

    question: QuestionText
    id: Identifier | None = None
    topic: Topic = None
    filter: MetadataFilter = {}
    answers: Texts | None = None
    answer_patterns: Texts = []
    document_ids: Texts = []
    label: str | None = None
    nuggets: list[Nugget] = []
    organization: float | None = Field(None, ge=0, le=1)

    @field_validator("filter", mode="before")
    @classmethod
    def _read_cell(cls, given: Any) -> Any:
        """A table's cell has what --filter takes, with semicolons between the shorthands."""
        if not isinstance(given, str):
            return given
        try:
            parts = [given] if given.lstrip().startswith("{") else given.split(";")
            return parse_filter(part for part in parts if part.strip())
        except InputError as error:
            raise ValueError(str(error).removeprefix("filter: ").removesuffix(".")) from None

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
        fields["filter"] = self.filter or options.get("filter") or None
        return checked(Question, {k: v for k, v in fields.items() if v is not None})


class SubjectRow(QuestionRow):
    """A question for a definition. `subject` is the name that it asks about."""

    subject: str
    kind: Kind = "person"


def question_rows(
    question: str | None, path: Path | None, read_options: ReadOptions
) -> list[QuestionRow]:
    """The one question on the command line, or those of a file."""
    if path is not None and question is None:
        # Imported here, as a single question does not need every file type's library.
        from askline.question_files import read_questions

        return read_questions(path, read_options=read_options)
    if path is not None or question is None:
        raise InputError("Give either a question or --file.")
    return [checked(QuestionRow, {"question": question})]
