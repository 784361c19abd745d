"""Training the biography classifiers, and what is worth saying, from labelled pages."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from askline.output.terminal import tell
from askline.question_files import read_questions
from services.biography_classification.training.classifiers import LabelledPage
from services.indexer.formats.files import ReadOptions
from services.indexer.formats.rows import read_models
from shared.contracts.collections import Document
from shared.contracts.excerpts import Clause
from shared.documents.passages import opening, passages_of
from shared.language.people.clauses import clauses_about
from shared.language.people.names import name_of

LONG_CHARACTERS = 3000
SUMMARY_CHARACTERS = 1200
MIN_FACT_BOX_CHARACTERS = 150


def read_pages(
    data: Path | None, own: Path | None, read_options: ReadOptions
) -> list[LabelledPage]:
    public = labelled_pages(data / "biographies/train.jsonl") if data else []
    return public + (labelled_pages(own, read_options) if own else [])


def labelled_pages(path: Path, read_options: ReadOptions | None = None) -> list[LabelledPage]:
    return read_models(path, LabelledPage, "text", read_options or ReadOptions(), tell)


def benchmark_documents(data: Path | None) -> set[str]:
    """The documents of the people benchmark, which the scoring of clauses must not learn from."""
    files = sorted(data.glob("people/*.jsonl")) if data else []
    return {key for file in files for row in read_questions(file) for key in row.document_ids}


def summarised_lives(pages: Sequence[LabelledPage]) -> Iterator[tuple[list[Clause], str]]:
    """Each long biography's clauses, with its fact box or else another page's opening."""
    by_subject: dict[str, list[LabelledPage]] = defaultdict(list)
    for page in pages:
        if page.biography and page.text.strip():
            by_subject[page.subject or page.title].append(page)
    for subject, lives in by_subject.items():
        for page in (page for page in lives if len(page.text) >= LONG_CHARACTERS):
            whole = opening(
                list(passages_of(Document(id="page", title=page.title, text=page.text)))
            )
            clauses = list(clauses_about(name_of(subject), whole))
            before = page.text[: clauses[0].start] if clauses else ""
            if len(before) >= MIN_FACT_BOX_CHARACTERS and "born" in before.lower():
                yield clauses, before[-SUMMARY_CHARACTERS:]
            elif short := next((o for o in lives if len(o.text) < LONG_CHARACTERS), None):
                yield clauses, short.text[:SUMMARY_CHARACTERS]
