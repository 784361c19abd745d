"""The train splits that the reader's `real` recipe reads, less the titles that are held out."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from askline.training.corpus import HELD_OUT_EVERY, REAL_HELD_OUT_EVERY, is_held_out
from services.answer_assembly.training.reader.curriculum import TrainingQuestion
from shared.contracts.errors import InputError

REAL_QUERIES = ("nq-qed", "tydiqa")


@dataclass(frozen=True)
class Split:
    """`passages` maps an id to a heading path and a text."""

    questions: list[TrainingQuestion]
    passages: dict[str, tuple[str, str]]


def read_split(data: Path, source: str) -> Split:
    """The questions that one span answers, or that their passage does not answer."""
    folder = data / source if source == "squad" else data / "real" / source
    every = REAL_HELD_OUT_EVERY if source in REAL_QUERIES else HELD_OUT_EVERY
    passages = {
        row["id"]: (row["title"], row["text"])
        for row in read_rows(folder / "train-passages.jsonl")
        if not is_held_out(row["title"] or row["id"], every)
    }
    questions = []
    for row in read_rows(folder / "train-questions.jsonl"):
        key = row["passage_id"]
        if key not in passages or not _wants_one_span(row):
            continue
        title, text = passages[key]
        answer = next((each.lstrip(" ,;") for each in row["answers"] if each in text), None)
        if row["answers"] and not answer:
            continue
        if section := row.get("section"):
            key = f"{key} {section}"
            passages[key] = f"{title} > {section}", text
        questions.append(TrainingQuestion(row["question"], answer, key))
    return Split(questions, passages)


def _wants_one_span(row: dict[str, Any]) -> bool:
    is_other_form = "yes_no" in row or row.get("no_span") or row.get("items")
    return not is_other_form and row.get("lookup") is not False


def read_rows(path: Path) -> Iterator[dict[str, Any]]:
    if not path.is_file():
        raise InputError(f"The data folder needs {path}. See docs/guides/training.md.")
    with path.open(encoding="utf-8") as lines:
        for number, line in enumerate(lines, 1):
            try:
                if line.strip():
                    yield json.loads(line)
            except ValueError:
                raise InputError(f"Line {number} of {path} is not JSON.") from None
