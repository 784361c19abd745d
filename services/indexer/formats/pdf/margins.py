"""What is printed but is not content: running headers, page numbers and tables of contents."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from services.indexer.formats.pdf.shapes import Line, Page, text_of

# Running headers and footers are this near the top or the bottom, and among the outermost lines.
MARGIN = 0.13
MARGIN_LINES = 2
MIN_CONTENTS_ENTRIES = 5

_NUMBER = re.compile(r"\d{1,6}")
_PAGE_NUMBER = re.compile(r"\W*(?:page )?(?:\d{1,4}|[ivx]{1,6})(?: ?(?:of|/) ?\d+)?\W*", re.I)
_SENTENCE_END = re.compile(r"[.!?:][\"'”’)\]]*$")
_CONTENTS = re.compile(r"(?:table of )?contents|(?:list of )(?:tables|figures)", re.IGNORECASE)
_ENTRY = re.compile(r"\d{1,4}|[ivx]{1,6}")


class _Placed(NamedTuple):
    """`depth`, from the page's top to the baseline, and `height` are shares of the page."""

    number: int
    text: str
    depth: float
    height: float
    is_row: bool


def drop_running_lines(pages: Sequence[Page]) -> None:
    """Lines in the margins that recur: as they are, or with a number that follows the page's."""
    places: dict[tuple[object, ...], set[tuple[int, _Placed]]] = defaultdict(set)
    for number, page in enumerate(pages):
        placed = [_placed(at, line, page.height) for at, line in enumerate(page.lines)]
        for line in _outermost(placed):
            stands_apart = _stands_apart(line, placed)
            # A long table has its headings at the top of each page.
            for mark in (
                _marks(line, number, stands_apart) if stands_apart or not line.is_row else ()
            ):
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


def _placed(number: int, line: Line, height: float) -> _Placed:
    size = 1.15 * line[0].face.size
    return _Placed(number, text_of(line), line[0].base / height, size / height, len(line) > 1)


def _outermost(page: Sequence[_Placed]) -> Iterator[_Placed]:
    depths = sorted({round(line.depth, 2) for line in page})
    for line in page:
        depth = round(line.depth, 2)
        if (depth < MARGIN and depth in depths[:MARGIN_LINES]) or (
            depth > 1 - MARGIN and depth in depths[-MARGIN_LINES:]
        ):
            yield line


def _stands_apart(line: _Placed, page: Sequence[_Placed]) -> bool:
    """Set off from the text, and unlike a heading no larger than it."""
    gaps = [gap for other in page if (gap := abs(other.depth - line.depth)) > line.height / 2]
    is_small = line.height <= 1.1 * median(other.height for other in page)
    return is_small and min(gaps, default=0) > 2 * line.height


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
