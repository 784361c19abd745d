"""Telling the user which pages were not read as plain print."""

from collections import defaultdict
from collections.abc import Iterable

from services.indexer.formats.files import File
from services.indexer.formats.pdf.tesseract import HOW_TO_GET_IT

MAX_LISTED = 20

RECOGNISED = "the text of {} was recognised from a picture, and may have mistakes."
HARD_TO_READ = "some words or figures on {} were hard to recognise. Check them against the scan."
NO_TEXT_FOUND = "no text was found in the picture on {}."
NOT_RECOGNISED = "{} had no text that can be read (a scan?), only pictures. " + HOW_TO_GET_IT
PICTURED = "a picture fills most of {}, and any text within it was not read."
UNMAPPED = "some letters on {} were left out, as their font does not say which they are."
STRUCK = "text that is struck out on {} was left out."
CROWDED_TABLE = "some cells of a table on {} run into each other, and may have the wrong heading."
UNCLEAR_TABLE = "the columns of a table on {} are not clear, so its rows are stored as plain lines."


class Remarks:
    def __init__(self) -> None:
        self.pages: dict[str, list[int]] = defaultdict(list)

    def add(self, remark: str, page: int) -> None:
        self.pages[remark].append(page)

    def tell(self, file: File) -> None:
        for remark, pages in self.pages.items():
            if pages:
                file.note(remark.format(_listed(pages)))


def _listed(pages: Iterable[int]) -> str:
    """Such as "pages 1-3, 7"."""
    runs: list[list[int]] = []
    for page in (numbers := sorted(set(pages))):
        if runs and runs[-1][-1] == page - 1:
            runs[-1][1:] = [page]
        else:
            runs.append([page])
    listed = ", ".join("-".join(map(str, run)) for run in runs[:MAX_LISTED])
    return f"page{'s' * (len(numbers) > 1)} {listed}{', ...' * (len(runs) > MAX_LISTED)}"
