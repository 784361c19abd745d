"""The halves of the contrast set, their documents, and how an answer is judged."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal, Self

from pydantic import BaseModel

from benchmarks.real.outcomes import Outcome
from benchmarks.real.scoring import LabelledQuestion, judge_words
from services.indexer.formats.documents import read_documents
from shared.contracts.blocks import Span
from shared.contracts.collections import Document
from shared.contracts.result import Result

SOURCES = ("biographies/train.jsonl", "biographies/newspapers.jsonl")
DOCUMENT_CHARACTERS = 4000

Contrast = Literal["roles", "passive", "negated", "pronoun"]


class ContrastQuestion(BaseModel):
    """Spans count in the document's text. With no `answers`, the question has none."""

    question: str
    type: Contrast
    document_id: str
    sentence: Span
    answers: list[Span]


@dataclass(frozen=True)
class Half:
    """`documents` are those that the questions cite, cut short."""

    name: str
    questions: list[ContrastQuestion]
    documents: dict[str, Document]

    @classmethod
    def read(cls, path: Path, data: Path) -> Self:
        rows = list(map(ContrastQuestion.model_validate_json, path.read_bytes().splitlines()))
        cited = {row.document_id for row in rows}
        documents = {
            whole.id: Document(
                id=whole.id, title=whole.title, text=whole.text[:DOCUMENT_CHARACTERS]
            )
            for whole in read_documents(*(data / source for source in SOURCES))
            if whole.id in cited
        }
        if missing := cited - documents.keys():
            raise SystemExit(f"{path} cites {min(missing)}, which {data} does not have.")
        return cls(path.stem, rows, documents)

    def judge(self, row: ContrastQuestion, result: Result) -> Outcome:
        """Right is a span with an F1 of 0.5, or a passage that holds an answer; or else silence."""
        if not row.answers:
            return Outcome(row, result, "wrong" if result.answers or result.error else "right")
        text = self.documents[row.document_id].text
        answers = [text[start:end] for start, end in row.answers]
        labelled = LabelledQuestion(
            id="", question=row.question, answers=answers, passage_id=row.document_id
        )
        return Outcome(row, result, judge_words(labelled, result).verdict)
