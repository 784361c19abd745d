"""Looking a value up: the cell whose heading and row the question names, word for word.

The reader often takes a neighbouring row, or is unsure of a label and its value. A look-up is made
only if the table accounts for every word of the question, and leaves one value.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from services.answer_assembly.spans.question import SpanQuestion
from shared.contracts.blocks import Block, Cell
from shared.contracts.excerpts import Passage
from shared.contracts.result import Answer
from shared.documents.stemming import path_stems
from shared.language.answer_types import type_mark
from shared.language.terms import content_terms, fold

CONFIDENCE = 0.85
MAX_VALUE_CHARACTERS = 80

# Such a question compares rows or counts them, or its "name" is no heading.
_NOT_A_LOOK_UP = re.compile(
    r"^name |\b(?:not|no|never|than|most|least|more|less|fewer|same|other|only|before|after|next"
    r"|previous|above|below|first|last|top|bottom|between|besides|or|difference|combined|average)\b"
)
_UNIT = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_ASIDE = re.compile(r" \([^()]*\d[^()]*\)\Z")
_NUMBER_SIGN = re.compile(r"#|\b(?:no|nr)\.", re.IGNORECASE)
# A heading may have these where the question does not, and the other way round.
_OPTIONAL = frozenset(content_terms("number name per value listed shown given"))


class _Closeness(NamedTuple):
    """The number of the question's words in each place, from the most telling to the least."""

    heading: int
    whole_cells: int
    row: int
    passage: int


class _Match(NamedTuple):
    """`keys` are the words of the row's other cells that the question names whole."""

    closeness: _Closeness
    passage: Passage
    cell: Cell
    keys: frozenset[str]

    @property
    def text(self) -> str:
        return self.passage.text[self.cell.start : self.cell.end]


def look_up(question: SpanQuestion, passages: Sequence[Passage]) -> Answer | None:
    # Rows that differ in one figure pass for duplicates.
    passages = [each for passage in passages for each in (passage, *passage.duplicates)]
    tabled = [p for p in passages if any(block.cells for block in p.blocks)]
    if not tabled or _NOT_A_LOOK_UP.search(question.analysis.text):
        return None
    asked = set(content_terms(question.request.question))
    matches = [match for p in tabled for match in _matches(asked, p, passages)]
    closest = max((match.closeness for match in matches), default=None)
    best = [match for match in matches if match.closeness == closest]
    if len({fold(match.text) for match in best}) != 1:
        return None
    closeness, passage, (start, end, _), keys = best[0]
    if keys and not closeness.passage and _is_elsewhere_too(keys, best, tabled):
        return None
    # "(2023)" after a value only repeats a question that asks about 2023.
    aside = _ASIDE.search(passage.text, start, end)
    end = aside.start() if aside and set(content_terms(aside[0])) <= asked else end
    text = passage.text[start:end]
    if not _may_answer(question, text, asked) or question.doubts.of_passage(passage) < 1:
        return None
    row = next(block for block in passage.blocks if block.start <= start < block.end)
    evidence = passage.cite(start, end, passage.text[row.start : row.end])
    return Answer(text=text, confidence=CONFIDENCE, evidence=[evidence])


def _is_elsewhere_too(
    keys: frozenset[str], best: list[_Match], passages: Sequence[Passage]
) -> bool:
    """Whether another document's table has a row of that name, as every report has its "Total"."""
    own = {match.passage.document_id for match in best}
    return any(
        keys <= set(content_terms(passage.text[block.cells[0].start : block.cells[0].end]))
        for passage in passages
        if passage.document_id not in own and _count_rows(passage) > 1
        for block in passage.blocks
        if block.kind == "row"
    )


def _count_rows(passage: Passage) -> int:
    return sum(block.kind == "row" for block in passage.blocks)


def _may_answer(question: SpanQuestion, value: str, asked: set[str]) -> bool:
    opening, mark = question.analysis.text, type_mark(question.analysis.answer_type)
    if re.match(r"(?:how many|how much|when)\b", opening) and mark and not mark.search(value):
        return False
    if re.match(r"who(?:m|se)?\b", opening) and not any(map(str.isalpha, value)):
        return False
    return len(value) <= MAX_VALUE_CHARACTERS and not set(content_terms(value)) <= asked


def _matches(asked: set[str], passage: Passage, passages: Sequence[Passage]) -> Iterator[_Match]:
    for block in passage.blocks:
        values = [set(content_terms(passage.text[start:end])) for start, end, _ in block.cells]
        for at, cell in enumerate(block.cells):
            others = values[:at] + values[at + 1 :]
            # In "Grand total; Cost: 5,738", the row's name is the value's label.
            is_labelled = at == 1 and len(values) == 2 and not block.cells[0].heading
            named = _named(cell.heading, asked) or (is_labelled and _named_row(values[0], asked))
            if not named:
                continue
            rest = asked - named - _OPTIONAL
            keys = rest & set().union(values[at], *others)
            labels = {term for other in block.cells for term in _terms(other.heading)}
            near = rest & (labels | set(path_stems(passage)) | _beside(passage, block))
            whole = set().union(*(value for value in others if value <= asked)) - named
            # A form's totals are often a table of one row. One word says too little to go by.
            is_alone = not keys and _count_rows(passage) == 1 and len(named) > 1
            is_its_row = block.kind == "field" or is_labelled or whole or is_alone
            far = rest - keys - near
            if is_its_row and far <= _on_its_page(passage, passages if far else ()):
                closeness = _Closeness(len(named), len(whole), len(keys), len(near - keys))
                yield _Match(closeness, passage, cell, frozenset(whole))


def _terms(heading: str) -> set[str]:
    return set(content_terms(_NUMBER_SIGN.sub(" number ", heading)))


def _named(heading: str, asked: set[str]) -> set[str]:
    """The words with which the question names a heading. Empty unless it has all that matter."""
    needed = _terms(_UNIT.sub(" ", heading))
    return _terms(heading) & asked if _named_row(needed - _OPTIONAL or needed, asked) else set()


def _named_row(terms: set[str], asked: set[str]) -> set[str]:
    return terms if terms <= asked else set()


def _beside(passage: Passage, block: Block) -> set[str]:
    """The words of the prose around it and, for a field, of the other fields of its record."""
    record: list[Block] = []
    for each in passage.blocks if block.kind == "field" else ():
        if each.kind == "field" and record and each.cells[0].heading == record[0].cells[0].heading:
            if block in record:
                break
            record = []
        record += [each] * (each.kind == "field")
    around = [each for each in passage.blocks if not each.cells] + record
    return {term for each in around for term in content_terms(passage.text[each.start : each.end])}


def _on_its_page(passage: Passage, passages: Sequence[Passage]) -> set[str]:
    """A printed page is about one thing, as an invoice is. Other rows are about other things."""
    terms: set[str] = set()
    for other in passages if passage.first_page else ():
        if (other.document_id, other.first_page) == (passage.document_id, passage.first_page):
            terms.update(path_stems(other))
            for block in other.blocks if other is not passage else ():
                if block.kind in ("field", "heading"):
                    terms.update(content_terms(other.text[block.start : block.end]))
    return terms
