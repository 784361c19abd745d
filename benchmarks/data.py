"""The public data that the benchmarks run on."""

import random
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from askline.local.annotating import annotate_collection
from askline.local.embedding import embed_collection
from askline.local.ingestion import ingest_documents
from askline.question_files import read_questions
from askline.questions import QuestionRow
from askline.settings import Settings
from askline.stack.children import usable_cores
from askline.stack.launch import launched_stack
from services.indexer.formats.documents import read_documents
from shared.contracts.collections import Document

# Questions at a time: enough to keep every core busy.
AT_ONCE = 4 * usable_cores()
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

    def collection(self, name: str) -> str:
        """Ingest, embed and annotate whatever the collection still lacks."""
        ingest_documents(self.documents(name), self.settings, name)
        embed_collection(self.settings, name)
        annotate_collection(self.settings, name)
        return name

    @contextmanager
    def stack(self) -> Iterator[str]:
        """The URL of a stack with a reader for each core."""
        with launched_stack(self.settings, "--scale", f"answer_assembly={usable_cores()}") as stack:
            yield stack.url

    def shuffled_squad_questions(self) -> list[QuestionRow]:
        """All of them, once each, in an order in which neighbours share no passage."""
        rows = {r.question: r for r in read_questions(self.data / "squad/dev-questions.jsonl")}
        return random.Random(0).sample(list(rows.values()), len(rows))

    def squad_questions(self) -> list[QuestionRow]:
        return read_questions(self.data / "squad/dev-questions.jsonl")[:: self.every]

    def trecqa_questions(self) -> list[QuestionRow]:
        """Both splits, as no model was trained on either; those with a judged answer sentence."""
        files = (self.data / f"trecqa/{split}-questions.jsonl" for split in ("train", "dev"))
        return [row for file in files for row in read_questions(file) if row.document_ids]


def bodies(rows: Iterable[QuestionRow], **options: object) -> list[dict[str, Any]]:
    """Requests about the SQuAD collection, which no cache may answer."""
    return [
        {"question": r.question, "collection": "squad", "cache": False, **options} for r in rows
    ]
