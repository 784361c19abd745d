"""A table of contents, which repeats the headings and answers nothing."""

import re
from collections.abc import Sequence
from itertools import pairwise

from services.indexer.formats.pdf.shapes import Line, Page, text_of

MIN_CONTENTS_ENTRIES = 5

_CONTENTS = re.compile(r"(?:table of )?contents|list of (?:tables|figures)", re.IGNORECASE)
_ENTRY = re.compile(r"\d{1,4}|[ivx]{1,6}")


def drop_contents(pages: Sequence[Page]) -> None:
    """Lines that end in rising page numbers, under "Contents" or on the pages after it."""
    goes_on = False
    for page in pages:
        titles = [n for n, line in enumerate(page.lines) if _is_title(line)]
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


def _is_title(line: Line) -> bool:
    return len(line[0].text) < 20 and bool(_CONTENTS.fullmatch(text_of(line)))


def _is_entry(line: Line) -> bool:
    return 1 < len(line) < 5 and bool(_ENTRY.fullmatch(line[-1].text))
