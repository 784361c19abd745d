"""A list that is too long for one passage: a table, a run of items, or terms with descriptions."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import takewhile

from shared.contracts.blocks import Block, Span
from shared.contracts.excerpts import Listing, Passage
from shared.documents.headings import heading_of
from shared.documents.joining import adjoining, joined_text, placed_blocks
from shared.language.terms import stems
from shared.search.lookups import stretch
from shared.search.protocol import Index

# How far a list may reach on each side of the passage that was found, in characters.
REACH = 12_000
# Prose of this length may stand between the passage and its list.
MAX_BETWEEN = 700
# The headings and the introduction must have this share of the question. The rest may be a
# condition, as in "Which pumps are silent?", which the whole list does not meet.
MIN_COVERED = 0.7

_ANNOUNCES = re.compile(r":$|\b(?:following|follows|below|listed|table|these|several)\b", re.I)


def listing_for(passage: Passage, weights: Mapping[str, float], index: Index) -> Listing | None:
    """The whole of the list that the passage introduces, or that it is a part of."""
    if not (passage.section or passage.blocks):
        return None
    first, last = max(0, passage.start - REACH), passage.start + REACH
    run = adjoining(stretch(index, passage.document_id, first, last), passage)
    around = _Surroundings(passage, run, weights)
    return around.rows_or_items() or around.terms_below() or around.terms_beside()


@dataclass(frozen=True)
class _Surroundings:
    """Offsets are the document's."""

    passage: Passage
    run: list[Passage]
    weights: Mapping[str, float]

    def rows_or_items(self) -> Listing | None:
        passage = self.passage
        blocks = [b for p in self.run if p.section == passage.section for b in placed_blocks(p)]
        for listed in _lists(blocks):
            if listed[-1].end <= passage.start or not self._is_reached(listed[0]):
                continue
            column = self._column(listed)
            headings = " ".join(cell.heading for cell in listed[0].cells)
            before = self._text(listed[0].start - MAX_BETWEEN, listed[0].start)
            is_elsewhere = listed[0].start < passage.start or listed[-1].end > self._end
            if (is_elsewhere or column) and self._covers(passage.path, before, headings):
                items = column or [block.content for block in listed]
                return self._listing(listed[0].start, listed[-1].end, items, passage.section)
        return None

    def terms_below(self) -> Listing | None:
        section = self.passage.section
        later = (p for p in self.run if p.start > self.passage.start)
        entries = _entries(
            takewhile(lambda p: p.section[: len(section)] == section, later), section
        )
        if len(entries) < 2 or not self._is_reached(entries[0][0]):
            return None
        if not self._covers(self.passage.path, self._text(self.passage.start, entries[0][0].start)):
            return None
        return self._of_terms(self.passage.start, entries, section)

    def terms_beside(self) -> Listing | None:
        """The passage describes one of the terms, and the question is about their heading."""
        *section, name = self.passage.section or [""]
        if not (section and self._covers(section[-1])) or self.weights.keys() & stems(name):
            return None
        entries = _entries((p for p in self.run if p.section[: len(section)] == section), section)
        if len(entries) < 2 or not entries[0][0].start < self._end <= entries[-1][1]:
            return None
        return self._of_terms(entries[0][0].start, entries, section)

    @property
    def _end(self) -> int:
        return self.passage.start + len(self.passage.text)

    def _text(self, start: int, end: int) -> str:
        offset = self.run[0].start
        return joined_text(self.run)[max(0, start - offset) : end - offset]

    def _is_reached(self, first: Block) -> bool:
        """Whether a list that begins so is in the passage, or is announced from there."""
        if first.start < self._end:
            return True
        before = self._text(self.passage.start, first.start).rstrip()
        is_announced = _ANNOUNCES.search(before) or self._covers(heading_of(self.passage))
        return first.start - self._end <= MAX_BETWEEN and bool(is_announced)

    def _covers(self, *texts: str) -> bool:
        held = self.weights.keys() & stems(" ".join(texts))
        return sum(self.weights[term] for term in sorted(held)) >= MIN_COVERED

    def _column(self, rows: list[Block]) -> list[Span]:
        """The cells under the heading that the question names, or else under the first."""
        headings = [cell.heading for cell in rows[0].cells]
        named = [heading for heading in headings if self.weights.keys() & stems(heading)]
        wanted = (named or headings)[:1]
        cells = (next((c for c in row.cells if c.heading in wanted), None) for row in rows)
        return [(cell.start, cell.end) for cell in cells if cell]

    def _of_terms(
        self, start: int, entries: list[tuple[Block, int]], section: list[str]
    ) -> Listing:
        return self._listing(start, entries[-1][1], [term.content for term, _ in entries], section)

    def _listing(self, start: int, end: int, items: list[Span], section: list[str]) -> Listing:
        blocks = [b for p in self.run for b in placed_blocks(p) if start <= b.start < end]
        start = next(block.start for block in blocks if block.kind != "heading")
        home = [passage for passage in self.run if passage.start <= start][-1]
        distinct = {self._text(*item): item for item in reversed(items)}
        place = {"start": start, "first_page": home.page_at(start - home.start), "section": section}
        return Listing(
            **home.origin() | place | {"text": self._text(start, end)},
            items=sorted((first - start, last - start) for first, last in distinct.values()),
            blocks=[block.shifted(-start) for block in blocks if block.start >= start],
        )


def _lists(blocks: list[Block]) -> list[list[Block]]:
    """The runs of two or more items, or of rows of one table."""
    runs: list[list[Block]] = []
    for block in blocks:
        if runs and _is_alike(runs[-1][-1], block):
            runs[-1].append(block)
        else:
            runs.append([block])
    return [run for run in runs if len(run) > 1]


def _is_alike(before: Block, block: Block) -> bool:
    shared = {cell.heading for cell in before.cells} & {cell.heading for cell in block.cells}
    return before.kind == block.kind and (
        block.kind == "item" or (block.kind == "row" and bool(shared))
    )


def _entries(passages: Iterable[Passage], section: list[str]) -> list[tuple[Block, int]]:
    """The terms directly under the section, each with where its description ends."""
    entries: list[tuple[Block, int]] = []
    are_numbers = False
    for passage in passages:
        blocks, end = placed_blocks(passage), passage.start + len(passage.text)
        terms = [block for block in blocks if block.kind == "term"]
        # Footnotes are terms too, and end a list of names.
        is_number = bool(terms) and heading_of(passage).isdecimal()
        is_outside = passage.section == section or blocks[0].kind == "heading"
        if entries and (is_outside or (is_number and not are_numbers)):
            break
        if terms and len(passage.section) == len(section) + 1:
            entries.append((terms[0], end))
            are_numbers = is_number
        elif entries:
            entries[-1] = entries[-1][0], end
    return entries
