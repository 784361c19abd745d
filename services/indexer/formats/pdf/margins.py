"""What is printed but is not content: running headers, page numbers and tables of contents."""

import math
import re
from collections import defaultdict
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
SET_OFF = 1.7
MIN_CONTENTS_ENTRIES = 5

_NUMBER = re.compile(r"\d{1,6}")
_PAGE_NUMBER = re.compile(r"\W*(?:page )?(?:\d{1,4}|[ivx]{1,6})(?: ?(?:of|/) ?\d+)?\W*", re.I)
_PAGE_OF = re.compile(r"\bpage \d", re.IGNORECASE)
_SENTENCE_END = re.compile(r"[.!?:][\"'”’)\]]*$")
_CONTENTS = re.compile(r"(?:table of )?contents|(?:list of )(?:tables|figures)", re.IGNORECASE)
_ENTRY = re.compile(r"\d{1,4}|[ivx]{1,6}")


class _Placed(NamedTuple):
    """`depth`, from the page's top to the baseline, is a share of the page."""

    number: int
    text: str
    depth: float


def drop_running_lines(pages: Sequence[Page]) -> None:
    """Lines in the margins that recur: as they are, or with a number that follows the page's."""
    places: dict[tuple[object, ...], set[tuple[int, _Placed]]] = defaultdict(set)
    for number, page in enumerate(pages):
        for line, stands_apart in _in_margins(page):
            for mark in _marks(line, number, stands_apart):
                places[line.depth < 0.5, *mark].add((number, line))
    running: set[tuple[int, int]] = set()
    for (is_header, *_), found in places.items():
        numbers = {number for number, _ in found}
        if len(numbers) >= 3 or (len(numbers) == 2 and max(numbers) - min(numbers) <= 2):
            # On the first page it is the title too, and interrupts nothing.
            running |= {(n, x.number) for n, x in found if n or not is_header or _is_folio(x)}
    for number, page in enumerate(pages):
        page.lines = [line for at, line in enumerate(page.lines) if (number, at) not in running]


def drop_contents(pages: Sequence[Page]) -> None:
    """Lines that end in rising page numbers, under "Contents" or on the pages after it."""
    goes_on = False
    for page in pages:
        titles = [n for n, line in enumerate(page.lines) if _CONTENTS.fullmatch(text_of(line))]
        if not (goes_on or titles):
            continue
        first = 0 if goes_on else titles[0]
        entries = {
            n: line[-1].text for n, line in enumerate(page.lines) if n >= first and _is_entry(line)
        }
        numbers = [int(text) for text in entries.values() if text.isdecimal()]
        falls = sum(after < before for before, after in pairwise(numbers))
        is_most = 2 * len(entries) > len(page.lines)
        goes_on = (
            len(entries) >= MIN_CONTENTS_ENTRIES
            and falls <= len(titles)
            and bool(titles or is_most)
        )
        if goes_on:
            page.lines = [line for n, line in enumerate(page.lines) if n not in (*entries, *titles)]


def _is_entry(line: Line) -> bool:
    return 1 < len(line) < 5 and bool(_ENTRY.fullmatch(line[-1].text))


def _in_margins(page: Page) -> Iterator[tuple[_Placed, bool]]:
    """The lines that may be running ones, each with whether it is small and set well apart."""
    lines = page.lines
    if not lines:
        return
    usual = median(line[0].face.size for line in lines)
    steps = [below[0].base - above[0].base for above, below in pairwise(lines)]
    for at in {*range(len(lines))[:MARGIN_LINES], *range(len(lines))[-MARGIN_LINES:]}:
        line = lines[at]
        placed = _Placed(at, text_of(line), line[0].base / page.height)
        if MARGIN <= placed.depth <= 1 - MARGIN:
            continue
        size, is_header = line[0].face.size, placed.depth < 0.5
        inwards = lines[at + 1 :] if is_header else lines[:at][::-1]
        gaps = steps[at : at + MARGIN_LINES] if is_header else steps[:at][::-1][:MARGIN_LINES]
        is_set_off = max(gaps, default=math.inf) > SET_OFF * size or size < 0.95 * usual
        if _is_folio(placed) or (is_set_off and not _is_table_row(line, inwards[:3])):
            yield placed, size <= 1.1 * usual and min(gaps[:1], default=0) > 2.3 * size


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


def _marks(line: _Placed, page: int, stands_apart: bool) -> Iterator[tuple[object, ...]]:
    yield line.text, round(line.depth, 2)
    if _is_folio(line) and not _NUMBER.search(line.text):
        yield "roman", round(line.depth, 2)
    if not _SENTENCE_END.search(line.text):
        for found in _NUMBER.finditer(line.text):
            yield line.text[: found.start()], int(found[0]) - page, line.text[found.end() :]
            # A header may name the section beside the page's number.
            at_an_end = found.start() == 0 or found.end() == len(line.text)
            if at_an_end and stands_apart:
                yield int(found[0]) - page, round(line.depth, 2)


def _is_folio(line: _Placed) -> bool:
    return bool(_PAGE_NUMBER.fullmatch(line.text))
