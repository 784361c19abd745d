"""Answers as JSON Lines or CSV, in a file from which a run can go on."""

import csv
import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from pydantic import ValidationError

from shared.contracts.errors import InputError
from shared.contracts.request import Question
from shared.contracts.result import Result
from shared.plans.kinds import answers_are_parts

# A file that was begun before answers had forms and sections goes on with these columns.
OLD_HEADINGS = (
    *("question", "status", "answer", "confidence", "document_id", "title", "url", "page"),
    *("start", "end", "sentence", "kind", "warnings", "error"),
)
HEADINGS = (*OLD_HEADINGS, "form", "section")
_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def as_text(cell: object) -> str:
    """An apostrophe keeps a spreadsheet from running the cell as a formula."""
    text = "" if cell is None else str(cell).replace("\x00", "\ufffd")
    is_risky = text.lstrip().startswith(_FORMULA_STARTS) or text.startswith(("\t", "\r", "\n"))
    return f"'{text}" if is_risky else text


def csv_line(cells: Sequence[object]) -> str:
    # All quoted, so that a program that splits at semicolons finds no new cell in the text.
    csv.writer(line := io.StringIO(), quoting=csv.QUOTE_ALL).writerow(map(as_text, cells))
    return line.getvalue()


def csv_row(result: Result, headings: Sequence[str] = HEADINGS) -> str:
    """A fact's best answer, or the whole of a definition, with the first source."""
    answers = result.answers if answers_are_parts(result.kind) else result.answers[:1]
    fields = {
        **(answers[0].evidence[0].model_dump() if answers else {}),
        **result.model_dump(include={"question", "status", "kind"}),
        "answer": " ".join(answer.text for answer in answers),
        "confidence": answers[0].confidence if answers else None,
        "form": answers[0].form if answers else None,
        "section": " > ".join(answers[0].evidence[0].section) if answers else None,
        "warnings": " ".join(result.warnings),
        "error": result.error and result.error.detail,
    }
    return csv_line([fields.get(heading) for heading in headings])


def csv_opening(headings: Sequence[str]) -> str:
    """A file's first line. Its byte order mark makes Excel read UTF-8."""
    return f"\ufeff{csv_line(headings)}"


@dataclass(frozen=True)
class _Written:
    question: str
    failed: bool
    end: int


class ResultsFile:
    """Each answer is on disk before the next is written."""

    def __init__(self, path: Path, as_csv: bool) -> None:
        self._path = path
        self._as_csv = as_csv
        self._headings: Sequence[str] = HEADINGS
        self.failures = 0

    @property
    def _opening(self) -> bytes:
        return csv_opening(self._headings).encode() if self._as_csv else b""

    def start(self, questions: Sequence[Question], resume: bool) -> int:
        """Give the number already answered. Failures at the end, and half a line, are cut off."""
        content = self._path.read_bytes() if self._path.is_file() else b""
        if content and not resume:
            raise InputError(f"{self._path} exists. Give --resume to go on with it, or remove it.")
        if not content:
            self._path.write_bytes(self._opening)
            return 0
        if content.startswith(csv_opening(OLD_HEADINGS).encode()):
            self._headings = OLD_HEADINGS
        written = list(self._csv_rows(content) if self._as_csv else self._json_rows(content))
        asked = [as_text(q.question) if self._as_csv else q.question for q in questions]
        if [row.question for row in written] != asked[: len(written)]:
            raise self._foreign()
        while written and written[-1].failed:
            written.pop()
        with self._path.open("r+b") as file:
            file.truncate(written[-1].end if written else len(self._opening))
        self.failures = sum(row.failed for row in written)
        return len(written)

    def add(self, result: Result) -> None:
        line = csv_row(result, self._headings) if self._as_csv else f"{result.model_dump_json()}\n"
        with self._path.open("a", encoding="utf-8", newline="") as file:
            file.write(line)

    def _json_rows(self, content: bytes) -> Iterator[_Written]:
        *lines, rest = content.split(b"\n")
        if not b'{"id":"'.startswith(rest[:7]):
            raise self._foreign()
        end = 0
        for line in lines:
            try:
                result = Result.model_validate_json(line)
            except ValidationError:
                raise self._foreign() from None
            end += len(line) + 1
            yield _Written(result.question, result.status == "failed", end)

    def _csv_rows(self, content: bytes) -> Iterator[_Written]:
        if not content.startswith(self._opening):
            raise self._foreign()
        end, row = len(self._opening), b""
        for line in io.BytesIO(content[end:]):
            row += line
            if row.endswith(b"\r\n") and row.count(b'"') % 2 == 0:
                cells = next(csv.reader(io.StringIO(row.decode(errors="replace"), newline="")))
                end, row = end + len(row), b""
                yield _Written("".join(cells[:1]), cells[1:2] == ["failed"], end)

    def _foreign(self) -> InputError:
        return InputError(
            f"{self._path} does not hold the answers to these questions. Name another."
        )
