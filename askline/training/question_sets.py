"""The public question sets on which the ranking by meaning and the confidences are fitted.

Each has a collection of its own. Its questions for the confidences are ones the reader never saw.
"""

import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from askline.evaluation.answers import RIGHT_F1, best_f1
from askline.evaluation.keys import KeyedQuestion, answer_is_right, holds_key, read_keyed_questions
from askline.local.embedding import embed_collection
from askline.local.ingestion import ingest_documents
from askline.question_files import read_questions
from askline.questions import QuestionRow
from askline.settings import Settings
from askline.training.corpus import QUESTIONS, REAL_HELD_OUT_EVERY, is_held_out, spread
from services.indexer.formats.documents import file_documents, read_documents
from services.indexer.formats.files import ReadOptions
from services.indexer.formats.opening import open_path
from shared.contracts.collections import Document
from shared.contracts.errors import InputError
from shared.contracts.excerpts import Passage
from shared.contracts.result import Answer
from shared.documents.headings import heading_of
from shared.language.terms import STOP_WORDS, words

_GIT_COMMANDS = """add bisect blame branch checkout cherry-pick clean clone commit config daemon
    fetch gc init merge pull push rebase reflog remote reset restore revert rm stash status
    submodule switch tag worktree""".split()
_GIT_GUIDES = "glossary ignore hooks faq tutorial revisions".split()
_PYTHON_MODULES = (
    "venv json csv logging pathlib subprocess re functions time random pdb http.server"
)
# Each manual's folder under usr/share/doc, and its pages.
MANUALS = {
    "python": (
        "python3.11/html",
        ["tutorial/*", "faq/*", "using/*", "glossary"]
        + [f"library/{name}" for name in _PYTHON_MODULES.split()],
    ),
    "git": ("git-doc", [f"git-{n}" for n in _GIT_COMMANDS] + [f"git{n}" for n in _GIT_GUIDES]),
    "policy": ("debian-policy/policy.html", ["ch-*", "ap-*"]),
}


@dataclass(frozen=True)
class Case:
    """A question, and how to tell what answers it. Nothing does unless it is `covered`.

    `judges_spans` is false where the labels name only the right passage.
    """

    question: str
    covered: bool
    holds_answer: Callable[[Passage], bool]
    is_right: Callable[[Answer], bool]
    judges_spans: bool = True


@dataclass(frozen=True)
class QuestionSet:
    """`name` is its collection's too. `weight` is how much each of its questions counts."""

    name: str
    documents: list[Document]
    for_ranking: list[Case]
    for_confidence: list[Case]
    weight: float = 1.0


def question_sets(data: Path, manuals: Path) -> list[QuestionSet]:
    """`manuals` is the folder into which Debian's packages of them were unpacked."""
    return [
        _with_spans("squad", [data / "squad"], is_held_out, others_every=8, ranked=1500),
        # The embedding model's makers trained on these, which flatters the cosine.
        _with_spans(
            "queries",
            [data / "real/nq-qed", data / "real/tydiqa"],
            lambda title: is_held_out(title, REAL_HELD_OUT_EVERY),
            others_every=3,
            ranked=700,
        ),
        _with_sections("feedbackqa", data / "real/feedbackqa"),
        *(_manual(name, manuals / "usr/share/doc") for name in MANUALS),
    ]


def make_collections(settings: Settings, sets: Sequence[QuestionSet]) -> None:
    """Whatever the data folder has of them already is kept."""
    for each in sets:
        ingest_documents(each.documents, settings, each.name)
        embed_collection(settings, each.name)


def _with_spans(
    name: str, folders: list[Path], is_unseen: Callable[[str], bool], others_every: int, ranked: int
) -> QuestionSet:
    """A quarter of the unseen titles are left out of the collection, so that it lacks answers."""

    def share(title: str, parts: int) -> int:
        return zlib.adler32(title.encode()) % parts

    found = list(read_documents(*(folder / "train-passages.jsonl" for folder in folders)))
    titles = {document.id: document.title for document in found}
    kept = {
        title
        for title in titles.values()
        if (share(title, 4) if is_unseen(title) else not share(title, others_every))
    }
    for_ranking, for_confidence = [], []
    for folder in folders:
        for row in read_questions(folder / "train-questions.jsonl"):
            title = titles[row.document_ids[0]]
            case = _span_case(row, covered=title in kept)
            for_ranking += [case] * case.covered
            for_confidence += [case] * is_unseen(title)
    documents = [document for document in found if document.title in kept]
    return QuestionSet(name, documents, spread(for_ranking, ranked), spread(for_confidence, 600))


def _span_case(row: QuestionRow, covered: bool) -> Case:
    answers = row.answers or []

    def holds_answer(passage: Passage) -> bool:
        return passage.document_id in row.document_ids and any(a in passage.text for a in answers)

    def is_right(answer: Answer) -> bool:
        if answer.form == "span":
            return best_f1(answer.text, answers) >= RIGHT_F1
        is_own = answer.evidence[0].document_id in row.document_ids
        return is_own and any(accepted in answer.text for accepted in answers)

    return Case(row.question, covered, holds_answer, is_right)


def _with_sections(name: str, folder: Path) -> QuestionSet:
    def case(row: QuestionRow) -> Case:
        return Case(
            row.question,
            covered=True,
            holds_answer=lambda passage: passage.document_id in row.document_ids,
            is_right=lambda answer: answer.evidence[0].document_id in row.document_ids,
            judges_spans=False,
        )

    cases = list(map(case, read_questions(folder / "train-questions.jsonl")))
    documents = list(read_documents(folder / "train-passages.jsonl"))
    return QuestionSet(name, documents, spread(cases[::2], 1200), spread(cases[1::2], 400))


def _manual(name: str, docs: Path) -> QuestionSet:
    cases = list(map(_keyed_case, read_keyed_questions(QUESTIONS / f"{name}.jsonl")))
    folder, patterns = MANUALS[name]
    if not (documents := list(_pages(docs / folder, patterns))):
        raise InputError(f"{docs / folder} has no pages. See docs/guides/training.md.")
    return QuestionSet(name, documents, [c for c in cases if c.covered], cases, weight=2.0)


def _pages(folder: Path, patterns: list[str]) -> Iterator[Document]:
    for path in sorted(path for pattern in patterns for path in folder.glob(f"{pattern}.html")):
        with open_path(path, ReadOptions()) as file:
            yield from (d for _, d in file_documents(file, path.relative_to(folder).as_posix()))


def _keyed_case(row: KeyedQuestion) -> Case:
    def holds_answer(passage: Passage) -> bool:
        held = [holds_key(f"{heading_of(passage)} {passage.text}", key) for key in row.answers]
        enough = all(held) if row.form == "list" else any(held)
        return passage.document_id in row.documents and enough

    def is_right(answer: Answer) -> bool:
        # A key in the sentence is not enough for a span, which must have a part of the key.
        news = set(words(" ".join(row.answers))) - set(words(row.question)) - STOP_WORDS
        is_on_it = answer.form != "span" or not news or not news.isdisjoint(words(answer.text))
        return is_on_it and answer_is_right(row, answer)

    return Case(row.question, row.covered, holds_answer, is_right)
