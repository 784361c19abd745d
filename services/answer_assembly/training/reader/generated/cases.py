"""A generated question with its passage, and how it becomes a training example."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from services.answer_assembly.spans.reader_input import Encoder
from services.answer_assembly.training.reader.examples import MAX_TEXT_TOKENS, Example
from shared.contracts.blocks import Block, Cell, Span
from shared.contracts.excerpts import Passage
from shared.documents.views import view_of
from shared.language.questions import canonical_question


@dataclass(frozen=True)
class Case:
    """`answer` is a span of the passage's text, or None where it does not answer the question."""

    question: str
    passage: Passage
    answer: Span | None

    @property
    def answer_text(self) -> str | None:
        return self.passage.text[slice(*self.answer)] if self.answer else None

    def example(self, encoder: Encoder) -> Example | None:
        """The input as the reader would see it. None if the answer does not fit in the window."""
        view = view_of(self.passage)
        tokens, _ = encoder.view(view)
        tokens = tokens.pick(range(min(len(tokens.ids), MAX_TEXT_TOKENS)))
        question = encoder.question(canonical_question(self.question))
        encoded = encoder.pair(question, encoder.path(self.passage.path), tokens)
        if self.answer is None:
            return Example(encoded, [(0, 0)])
        start, end = self.answer
        inside = [
            (encoded.text_start + i, span[1])
            for i, offsets in enumerate(tokens.offsets)
            if (span := view.source(*offsets)) and start <= span[0] < end
        ]
        if not inside or inside[-1][1] < end:
            return None
        return Example(encoded, [(inside[0][0], inside[-1][0])])


def prose_case(
    question: str, path: Sequence[str], sentences: Sequence[str], answer: tuple[int, str] | None
) -> Case:
    """`answer` is a sentence's number, and the words in that sentence."""
    spans, start = [], 0
    for sentence in sentences:
        spans.append((start, start + len(sentence)))
        start += len(sentence) + 1
    passage = _passage(path, " ".join(sentences), spans, [])
    if answer is None:
        return Case(question, passage, None)
    number, words = answer
    whole = re.search(rf"(?<![\w.-]){re.escape(words)}(?!\w|\.\d)", sentences[number])
    start = spans[number][0] + (whole.start() if whole else sentences[number].index(words))
    return Case(question, passage, (start, start + len(words)))


def table_case(
    question: str,
    path: Sequence[str],
    headings: Sequence[str],
    rows: Sequence[Sequence[str]],
    answer: tuple[int, int] | None,
) -> Case:
    """`answer` is a cell's row and column. Empty cells are left out, as in a document's blocks."""
    text, blocks, found = "", [], None
    for number, row in enumerate(rows):
        start, cells = len(text), []
        for column, (heading, value) in enumerate(zip(headings, row, strict=True)):
            text += "| "
            if value:
                cells.append(Cell(len(text), len(text) + len(value), heading))
            if (number, column) == answer:
                found = len(text), len(text) + len(value)
            text += f"{value} "
        text += "|\n"
        if cells:
            blocks.append(Block(kind="row", start=start, end=len(text) - 1, cells=cells))
    return Case(question, _passage(path, text, [(b.start, b.end) for b in blocks], blocks), found)


def _passage(path: Sequence[str], text: str, sentences: list[Span], blocks: list[Block]) -> Passage:
    title, *section = path or [""]
    return Passage(
        document_id="generated",
        title=title,
        section=section,
        start=0,
        text=text,
        sentences=sentences,
        blocks=blocks,
    )
