"""What is printed but is not content: running headers, footers and page numbers."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from services.indexer.formats.pdf.aligned_tables import MAX_ROW_STEP
from services.indexer.formats.pdf.alignment import Columns
from services.indexer.formats.pdf.shapes import Line, Page, text_of

# Running headers and footers are this near the top or the bottom, and among the outermost lines.
MARGIN = 0.13
MARGIN_LINES = 2
# In ems: they are further than this from the text, or else in smaller type.
SET_OFF, WELL_APART = 1.7, 2.3
# Times the size of the page's text.
LARGER, TITLE = 1.1, 1.3

_NUMBER = re.compile(r"\d{1,6}")
_PAGE_NUMBER = re.compile(r"\W*(?:page )?(?:\d{1,4}|[ivx]{1,6})(?: ?(?:of|/) ?\d+)?\W*", re.I)
_PAGE_OF = re.compile(r"\bpage \d", re.IGNORECASE)
_SENTENCE_END = re.compile(r"[.!?:][\"'”’)\]]*$")


class _Placed(NamedTuple):
    """`depth`, from the page's top to the baseline, is a share of the page."""

    page: int
    number: int
    text: str
    depth: float
    stands_apart: bool
    is_row: bool

    @property
    def is_header(self) -> bool:
        return self.depth < 0.5


def drop_running_lines(pages: Sequence[Page]) -> None:
    """Lines in the margins that recur: as they are, or with a number that follows the page's."""
    places: dict[tuple[object, ...], set[_Placed]] = defaultdict(set)
    for number, page in enumerate(pages):
        for line in _in_margins(page, number):
            for mark in _marks(line):
                places[line.is_header, *mark].add(line)
    running: set[_Placed] = set()
    for found in places.values():
        numbers = {line.page for line in found}
        if len(numbers) >= 3 or (len(numbers) == 2 and max(numbers) - min(numbers) <= 2):
            running |= found
    dropped = {(line.page, line.number) for line in running} - _kept_once(running, pages)
    for number, page in enumerate(pages):
        page.lines = [line for at, line in enumerate(page.lines) if (number, at) not in dropped]


def _kept_once(running: set[_Placed], pages: Sequence[Page]) -> set[tuple[int, int]]:
    """A header may be the only place that names an account, and a footer that gives an address.

    Each stays where it interrupts nothing: at the start, at the end, or where it changes.
    """
    repeats = Counter(line.text for line in running)
    kept, seen = set(), set()
    for line in sorted(running):
        if _is_folio(line):
            continue
        is_constant = repeats[line.text] > 1
        if line.is_header:
            is_new = is_constant and line.text not in seen and _begins_afresh(line, pages)
            is_kept = line.page == 0 or is_new
            seen.add(line.text)
        else:
            is_kept = is_constant and line.page == len(pages) - 1
        if is_kept:
            kept.add((line.page, line.number))
    return kept


def _begins_afresh(header: _Placed, pages: Sequence[Page]) -> bool:
    """Not so if it repeats a title nearby, or if the page begins in the middle of a sentence."""
    below = pages[header.page].lines[header.number + 1 :]
    before = [line for page in pages[max(0, header.page - 2) : header.page] for line in page.lines]
    nearby = " ".join(map(text_of, before + below)).lower()
    is_repeat = any(p.text.lower() in nearby for p in pages[header.page].lines[header.number])
    return not is_repeat and not any(line[0].text[0].islower() for line in below[:1])


def _in_margins(page: Page, number: int) -> Iterator[_Placed]:
    """The lines that may be running ones. A slide's title may recur too, but is larger."""
    lines = page.lines
    if not lines:
        return
    usual = median([line[0].face.size for line in lines])
    for at in {*range(len(lines))[:MARGIN_LINES], *range(len(lines))[-MARGIN_LINES:]}:
        line, depth = lines[at], lines[at][0].base / page.height
        if MARGIN <= depth <= 1 - MARGIN:
            continue
        size = line[0].face.size
        inwards = lines[at + 1 : at + 4] if depth < 0.5 else lines[:at][::-1][:3]
        gaps = [abs(a[0].base - b[0].base) / size for a, b in pairwise([line, *inwards])]
        is_set_off = max(gaps[:MARGIN_LINES], default=math.inf) > SET_OFF or size < 0.95 * usual
        stands_apart = size <= LARGER * usual and min(gaps[:1], default=0) > WELL_APART
        placed = _Placed(
            number, at, text_of(line), depth, stands_apart, _is_table_row(line, inwards)
        )
        if _is_folio(placed) or (is_set_off and size <= TITLE * usual):
            yield placed


def _is_table_row(line: Line, inwards: list[Line]) -> bool:
    """A long table has its headings at the top of each page, in line with the rows below."""
    if len(line) < 2 or not inwards:
        return False
    columns = Columns([line])
    is_near = abs(inwards[0][0].base - line[0].base) < MAX_ROW_STEP * line[0].face.size
    rows = [other for other in inwards if len(other) > 1]
    return (
        is_near
        and not any(map(_PAGE_OF.search, (phrase.text for phrase in line)))
        and len(rows) >= min(2, len(inwards))
        and all(len(columns.under(phrase)) < 2 for row in rows for phrase in row)
    )


def _marks(line: _Placed) -> Iterator[tuple[object, ...]]:
    """What it would have in common with the same running line on another page."""
    depth = round(line.depth, 2)
    if not line.is_row:
        yield line.text, depth
    if _is_folio(line) and not _NUMBER.search(line.text):
        yield "roman", depth
    if _SENTENCE_END.search(line.text) or (line.is_row and not line.stands_apart):
        return
    for found in _NUMBER.finditer(line.text):
        offset = int(found[0]) - line.page
        yield line.text[: found.start()], offset, line.text[found.end() :]
        # A header may name the section beside the page's number.
        if line.stands_apart and (found.start() == 0 or found.end() == len(line.text)):
            yield offset, depth


def _is_folio(line: _Placed) -> bool:
    return bool(_PAGE_NUMBER.fullmatch(line.text))
