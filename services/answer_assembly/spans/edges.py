"""Where a span really begins and ends, and the spans that are never an answer."""

import re

from shared.contracts.blocks import Span
from shared.contracts.excerpts import Passage
from shared.language.terms import content_terms

# A cell of up to this many characters is quoted whole.
MAX_CELL_CHARACTERS = 40

# What the span has broken off: the rest of a number with its sign, or of a path, flag or name.
_BEFORE_NUMBER = re.compile(r"(?:(?<![\w.,)%])[-−–+±]|(?<!\w)\.)?[$£€¥]?(?:\d+[.,:])*\Z")
_AFTER_NUMBER = re.compile(r"(?:[.,:]\d+)*(?:%| ?°[CF]?\b)?")
_BEFORE_NAME = re.compile(
    r"(?:(?<![^\s(\[`\"'“‘])(?:--?|\\|\.|(?:~|\.{0,2})/(?:[\w.-]+/)*))?(?:\w*_)*\Z"
)
_AFTER_NAME = re.compile(r"(?:_\w+)*")
_AFTER_PATH = re.compile(r"(?:[/._-]\w+)*")
_REACH = 80


def whole_span(passage: Passage, start: int, end: int) -> Span:
    """ "37.5" becomes "-37.5 °C", "connections" becomes "max_connections", and a cell is whole."""
    text = passage.text
    for cell in (cell for block in passage.blocks for cell in block.cells):
        if cell.start <= start and end <= cell.end <= cell.start + MAX_CELL_CHARACTERS:
            return cell.start, cell.end
    is_number = text[start].isdigit() or text[start] in "$£€¥"
    before = (_BEFORE_NUMBER if is_number else _BEFORE_NAME).search(
        text, max(0, start - _REACH), start
    )
    after = (_AFTER_NUMBER if text[end - 1].isdigit() else _AFTER_NAME).match(text, end)
    if re.match(r"(?:~|\.{0,2})/\S+\Z", text[before.start() if before else start : end]):
        after = _AFTER_PATH.match(text, end)
    start, end = before.start() if before else start, after.end() if after else end
    lacks_scale = text[end - 1] == "°" and text[end : end + 1] in ("C", "F")
    is_unclosed = text.count("(", start, end) > text.count(")", start, end)
    return start, end + (lacks_scale or (is_unclosed and text.startswith(")", end)))


def is_a_label(passage: Passage, start: int, end: int) -> bool:
    """A whole heading, a part of an FAQ's question, or a part of a row that is not a value."""
    for block in passage.blocks:
        if block.start <= start < block.end:
            if block.cells:
                return not any(cell.start < end and start < cell.end for cell in block.cells)
            whole = passage.text[slice(*block.content)]
            is_whole = content_terms(whole) == content_terms(passage.text[start:end])
            is_question = whole.endswith("?") and block.kind in ("heading", "term")
            return is_question or (is_whole and block.kind == "heading")
    return False
