"""Where a paragraph ends among printed lines."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

from services.indexer.formats.pdf.shapes import Phrase
from services.indexer.formats.raised import DOWN, UP

PARAGRAPH_GAP = 1.3
# So many characters hold a full stop and the footnote marks after it.
_TAIL = 24

BULLET = re.compile(
    r"(?:[•◦▪‣●○■►➢*–-]|\(?(?:\d{1,3}|[a-z]|[ivx]{2,4})\)|\d{1,3}\."
    r"|\d{1,2}(?:\.\d{1,2})+\.?(?= [A-Z])) "
)
BOX_TITLE = re.compile(r"note|tip|hint|warning|caution|important|danger|attention", re.IGNORECASE)
# A line of a receipt.
PRICED = re.compile(r"([A-Z][^$£€]{1,40}?) ?(-?[$£€]-?[\d,.]*\d)")
LABELLED = re.compile(r"([A-Z#][^:.!?,]{0,38}[^:!?,\s]|[A-Z]): (\S.*)")
_AMOUNT = re.compile(r"-?[$£€]-?[\d,.]*\d")
_SENTENCE_END = re.compile(rf"[.!?:][\"'”’)\]]*(?:{UP}[^{DOWN}]*{DOWN})?$")
_OPEN_END = re.compile(r"(?:[,;&-]|\b(?:the|an?|of|in|on|at|by|to|for|from|with|and|or|was|is))$")


@dataclass
class Paragraph:
    """It begins on `page`. `page_starts` are the numbers of the lines that begin a later one.

    `width` is that of the column in which it ends.
    """

    lines: list[Phrase]
    page: int
    width: float
    page_starts: list[int] = field(default_factory=list)

    @property
    def last_page(self) -> int:
        return self.page + len(self.page_starts)


def paragraphs_of(
    lines: Sequence[Phrase], page: int, width: float, has_code: bool
) -> Iterator[Paragraph]:
    """`width` is the column's. In a document that `has_code`, each listing is a paragraph."""
    steps = [(b.base - a.base) / b.face.size for a, b in pairwise(lines) if b.base > a.base]
    within = [gap for gap, line in zip(steps, lines[1:], strict=False) if line.text[0].islower()]
    pitch = min(median(within), 2.5) if within else min([*steps, 1.5]) if steps else None
    first = 0
    for number, (line, following) in enumerate(pairwise(lines), 1):
        if has_code and line.face.is_fixed and following.face.is_fixed:
            ends = following.base - line.base > 3 * line.face.size
        elif (
            has_code
            and line.face.is_fixed != following.face.is_fixed
            and _is_shifted(line, following)
        ):
            ends = True
        else:
            ends = _ends(line, following, lines[first], width, pitch)
        if ends:
            yield Paragraph(list(lines[first:number]), page, width)
            first = number
    if lines:
        yield Paragraph(list(lines[first:]), page, width)


def runs_on(paragraph: Paragraph, following: Paragraph) -> bool:
    """Whether a paragraph goes on at the top of the next column or page."""
    line, first = paragraph.lines[-1], following.lines[0]
    if abs(line.face.size - first.face.size) > 0.15 * line.face.size or _ends_sentence(line):
        return False
    if first.face.is_bold > line.face.is_bold and not first.text[0].islower():
        return False
    is_full = line.right - line.left > 0.8 * paragraph.width and line.text.count(" ") > 3
    is_open = first.text[0].islower() or _is_open(line)
    return (is_open or is_full) and not _ends(
        line, first, paragraph.lines[0], paragraph.width, None
    )


def _is_shifted(line: Phrase, following: Phrase) -> bool:
    size = line.face.size
    return (
        following.base - line.base > 1.5 * size or abs(line.face.size - following.face.size) > 0.5
    )


def _ends(
    line: Phrase, following: Phrase, first: Phrase, width: float, pitch: float | None
) -> bool:
    """`first` is the paragraph's first line, and `pitch` the usual step between lines, in ems."""
    size = min(line.face.size, following.face.size)
    gap = (following.base - line.base) / size
    is_apart = pitch is not None and gap > PARAGRAPH_GAP * pitch
    is_resized = abs(line.face.size - following.face.size) > 0.12 * line.face.size
    # With room for the next word, the line did not end because it was full.
    word = following.text.partition(" ")[0]
    needed = (following.right - following.left) * (len(word) + 2) / max(len(following.text), 1)
    is_short = line.right - line.left + needed < 0.8 * width
    if BULLET.match(following.text) or following.text[0] in "☐☒":
        if following.text[0] in "•◦▪‣●○■►➢☐☒" or BULLET.match(first.text):
            return True
        return (is_apart or is_short or _ends_sentence(line)) and not _is_open(line)
    is_next_block = pitch is not None and gap < -1
    if is_next_block or (line is first and BOX_TITLE.fullmatch(line.text)):
        return True
    if line.face.is_fixed and _AMOUNT.fullmatch(following.text) and line.text[-1].isdigit():
        return True
    is_title = line is first and line.face.is_bold > following.face.is_bold
    if following.text[:1].islower():
        is_set_off = is_apart and (is_resized or is_short or gap > 3)
        return (is_title and is_resized) or (is_set_off and not _is_open(line))
    if _begins_entry(line, following, first, is_short):
        return True
    is_emphasised = line is first and line.face[1:3] > following.face[1:3]
    if is_emphasised and (is_short or line.face.is_bold):
        return not _is_open(line)
    if _ends_sentence(line):
        is_indented = following.left - line.left > 0.8 * size and not BULLET.match(line.text)
        is_new = is_indented or following.face.is_bold > line.face.is_bold
        return is_apart or is_short or is_resized or is_new or pitch is None
    is_half = is_short and (line.right - line.left < width / 2 or bool(LABELLED.match(line.text)))
    return (is_apart and gap > 3) or ((is_apart or is_resized or is_half) and not _is_open(line))


def _begins_entry(line: Phrase, following: Phrase, first: Phrase, is_short: bool) -> bool:
    """A footnote, a label with its value, or the next line of a receipt."""
    if following.text[0] == UP and (is_short or first.text[0] == UP):
        return True
    if LABELLED.match(following.text) and (is_short or LABELLED.match(line.text)):
        return not _is_open(line)
    is_priced = line is first and PRICED.fullmatch(line.text)
    return bool(is_priced and (is_short or PRICED.fullmatch(following.text)))


def _ends_sentence(line: Phrase) -> bool:
    return bool(_SENTENCE_END.search(line.text, len(line.text) - _TAIL))


def _is_open(line: Phrase) -> bool:
    """Whether it ends with a comma, or with a word that cannot end a sentence."""
    return bool(_OPEN_END.search(line.text, len(line.text) - len(" from")))
