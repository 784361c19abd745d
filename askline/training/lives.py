"""Long biographies, each with the facts that a shorter account of the same life gives."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

from askline.output.terminal import tell
from askline.question_files import read_questions
from askline.questions import SubjectRow
from askline.training.corpus import QUESTIONS
from askline.training.fact_boxes import facts_in
from services.answer_assembly.definitions.biographies import material_for_life
from services.answer_assembly.training.clause_scoring import Example
from services.biography_classification.training.labelled import LabelledPage
from services.indexer.formats.files import ReadOptions
from services.indexer.formats.rows import read_models
from services.snippet_filtering.clauses.people import clauses_about
from services.snippet_filtering.stage import MAX_PER_PAGE
from shared.contracts.collections import Document
from shared.contracts.excerpts import Clause
from shared.documents.passages import opening, passages_of
from shared.language.people.names import name_of

LONG_CHARACTERS = 3000
SUMMARY_CHARACTERS = 1200
MIN_BOX_FACTS = 3
ROOM = 1000
# Nuggets were chosen for a reader, and a fact box holds whatever it has a label for.
NUGGETS_COUNT = 1.5
NOT_VITAL = 0.3


def subject_rows(path: Path) -> list[SubjectRow]:
    return read_models(path, SubjectRow, "question", ReadOptions(), tell)


def without_benchmark(pages: Sequence[LabelledPage], data: Path | None) -> list[LabelledPage]:
    """Nothing may be learned from the pages of the people benchmark."""
    files = sorted(data.glob("people/*.jsonl")) if data else []
    unseen = {key for file in files for row in read_questions(file) for key in row.document_ids}
    return [page for page in pages if page.id not in unseen]


def summarised_lives(pages: Sequence[LabelledPage]) -> Iterator[Example]:
    """The facts are those of the life's fact box or, failing that, of a short page."""
    by_subject: dict[str, list[LabelledPage]] = defaultdict(list)
    for page in pages:
        if page.biography and page.text.strip():
            by_subject[page.subject or page.title].append(page)
    for subject, lives in by_subject.items():
        long = [(p, _clauses(subject, p)) for p in lives if len(p.text) >= LONG_CHARACTERS]
        boxes = (list(facts_in(p.text[: found[0].start])) for p, found in long if found)
        summaries = (p.text[:SUMMARY_CHARACTERS] for p in lives if len(p.text) < LONG_CHARACTERS)
        facts = next((box for box in boxes if len(box) >= MIN_BOX_FACTS), None)
        facts = facts or re.findall(r"[^,;.()]{4,}", next(summaries, ""))
        for _, clauses in long:
            if clauses and facts:
                yield Example(material_for_life(clauses, ROOM), dict.fromkeys(facts, 1.0))


def lives_with_nuggets(pages: Sequence[LabelledPage]) -> Iterator[Example]:
    """Those of the people in the `questions` folder whose pages are among these."""
    by_id = {page.id: page for page in pages}
    for row in subject_rows(QUESTIONS / "people.jsonl") + subject_rows(
        QUESTIONS / "life-facts.jsonl"
    ):
        own = sorted((by_id[k] for k in row.document_ids if k in by_id), key=lambda p: -len(p.text))
        if clauses := [clause for page in own for clause in _clauses(row.subject, page)]:
            facts = {nugget.text: 1.0 if nugget.vital else NOT_VITAL for nugget in row.nuggets}
            yield Example(material_for_life(clauses, ROOM), facts, NUGGETS_COUNT)


def _clauses(subject: str, page: LabelledPage) -> list[Clause]:
    whole = opening(
        list(passages_of(Document(id=page.id or "page", title=page.title, text=page.text)))
    )
    return list(islice(clauses_about(name_of(subject), whole), MAX_PER_PAGE))
