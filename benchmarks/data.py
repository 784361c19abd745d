"""The public data that the benchmarks run on."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from askline.annotating import annotate_collection
from askline.files.questions import QuestionRow, read_questions
from askline.ingestion import ingest_documents
from services.indexer.formats.documents import read_documents
from shared.documents import Document
from shared.settings import Settings

COLLECTIONS = {
    "squad": ("squad/train-passages.jsonl", "squad/dev-passages.jsonl"),
    "squad-train": ("squad/train-passages.jsonl",),
    "people": ("biographies/train.jsonl", "biographies/test.jsonl"),
    "trecqa": ("trecqa/train-passages.jsonl", "trecqa/dev-passages.jsonl"),
}


@dataclass(frozen=True)
class Bench:
    """Collections stay in the data folder of `settings`, so later runs skip building them."""

    data: Path
    settings: Settings
    every: int

    def documents(self, collection: str) -> Iterator[Document]:
        return read_documents(*(self.data / name for name in COLLECTIONS[collection]))

    def collection(self, name: str, annotated: bool = True) -> str:
        """Ingest and annotate whatever the collection still lacks."""
        ingest_documents(self.documents(name), self.settings.home, name)
        if annotated:
            annotate_collection(self.settings, name)
        return name

    def squad_questions(self) -> list[QuestionRow]:
        return read_questions(self.data / "squad/dev-questions.jsonl")[:: self.every]

    def trecqa_questions(self) -> list[QuestionRow]:
        """Both splits, as no model was trained on either; those with a judged answer sentence."""
        files = (self.data / f"trecqa/{split}-questions.jsonl" for split in ("train", "dev"))
        return [row for file in files for row in read_questions(file) if row.document_ids]
