"""Labelled questions and the collection that answers them."""

import tempfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from askline.local.ingestion import ingest_documents
from askline.local.pipeline import Searcher
from askline.question_files import read_questions
from askline.questions import QuestionRow
from askline.settings import Settings
from services.indexer.formats.documents import read_documents
from services.indexer.formats.files import ReadOptions
from services.indexer.stores import open_collection
from shared.contracts.collections import DEFAULT_COLLECTION, Document
from shared.contracts.errors import InputError
from shared.contracts.excerpts import Passage
from shared.documents.passages import passages_of
from shared.language.terms import content_terms, stems

# One title in this many is kept from the reader, so that its confidence can be fitted honestly.
HELD_OUT_EVERY = 20
# Real queries are few, so more of their titles are kept.
REAL_HELD_OUT_EVERY = 10
# The labelled questions that ship with Askline.
QUESTIONS = Path(__file__).parent / "questions"

T = TypeVar("T")


@dataclass(frozen=True)
class Labelled:
    """A question, and the passage that holds its answer or, with no answer, only seems to."""

    row: QuestionRow
    passage: Passage
    answer: str | None

    @property
    def held_out(self) -> bool:
        return is_held_out(self.passage.title or self.passage.document_id)


@dataclass(frozen=True)
class Corpus:
    settings: Settings
    collection: str
    questions: list[Labelled]
    unplaced: int

    @property
    def held_out(self) -> list[Labelled]:
        return [question for question in self.questions if question.held_out]

    def documents(self) -> Iterator[Document]:
        with open_collection(self.settings, self.collection).documents() as store:
            yield from store.all()


def spread(questions: Sequence[T], limit: int) -> list[T]:
    """At most `limit` questions, evenly spaced."""
    count = min(limit, len(questions))
    return [questions[i * len(questions) // count] for i in range(count)]


def is_held_out(title: str, every: int = HELD_OUT_EVERY) -> bool:
    return zlib.crc32(title.encode()) % every == 0


@contextmanager
def open_corpus(
    settings: Settings,
    data: Path | None,
    questions: Path | None,
    collection: str,
    read_options: ReadOptions,
) -> Iterator[Corpus]:
    """SQuAD's train split from a data folder, or the user's questions over their collection."""
    if questions and not data:
        yield _place(settings, collection, read_questions(questions, ("answers",), read_options))
        return
    if questions or not data:
        raise InputError("Give either --data, or --questions about an ingested collection.")
    squad = data / "squad" if (data / "squad").is_dir() else data
    rows = read_questions(squad / "train-questions.jsonl", needs=("answers",))
    documents = read_documents(squad / "train-passages.jsonl")
    with scratch_collection(settings, documents) as scratch:
        yield _place(scratch, DEFAULT_COLLECTION, rows)


@contextmanager
def scratch_collection(settings: Settings, documents: Iterable[Document]) -> Iterator[Settings]:
    """Settings for a temporary data folder whose default collection holds the documents."""
    with tempfile.TemporaryDirectory(prefix="askline-") as home:
        scratch = settings.in_folder(Path(home))
        ingest_documents(documents, scratch, DEFAULT_COLLECTION)
        yield scratch


def _place(settings: Settings, collection: str, rows: list[QuestionRow]) -> Corpus:
    """Find each answer in the document that its row names, or else in what retrieval finds."""
    searcher = Searcher(settings, top=20)
    split: dict[str, list[Passage]] = {}
    placed = []
    with open_collection(settings, collection).documents() as store:
        for row in rows:
            for key in set(row.document_ids) - split.keys():
                document = store.get(key)
                split[key] = list(passages_of(document)) if document else []
            passages = [passage for key in row.document_ids for passage in split[key]]
            if not row.document_ids:
                passages = searcher.search(row.asked(collection=collection, layers="words"))
            if labelled := _best_passage(row, passages):
                placed.append(labelled)
    if not any(labelled.answer for labelled in placed):
        raise InputError(f"No answer occurs in {collection!r}. Answers must be exact quotes.")
    return Corpus(settings, collection, placed, len(rows) - len(placed))


def _best_passage(row: QuestionRow, passages: list[Passage]) -> Labelled | None:
    answers: Sequence[str | None] = row.answers or (None,)
    options = [
        Labelled(row, passage, answer)
        for passage in passages
        for answer in answers
        if answer is None or answer in passage.text
    ]
    if len(options) < 2 or not row.document_ids:
        return next(iter(options), None)
    terms = set(content_terms(row.question))
    return max(options, key=lambda option: len(terms.intersection(stems(option.passage.text))))
