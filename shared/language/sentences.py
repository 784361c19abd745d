"""Sentence boundaries as offsets, fast enough to run on every ingested document."""

import re
from collections.abc import Iterator

from shared.contracts.blocks import Span

_ABBREVIATIONS = frozenset(
    """mr mrs ms dr prof st sr jr rev gen col lt sgt capt cmdr adm maj gov sen rep pres hon fr mt
    ft vs v cf ca c approx fig figs vol vols pp p ch sec eq dept univ inc ltd co corp bros ave
    blvd jan feb aug sept sep oct nov dec al est b d r lit trans""".split()
)
# A mark, with the closing quotes and footnote numbers that belong to it. The pattern begins with
# one character class because that lets `re` skip ahead, several times faster.
_MARK = re.compile(
    r"[.!?…。！？\n\u2029](?:(?<=[.!?…])[.!?…]*+[\"'”’)\]»*_]*+(?:\[[\w ]{1,20}\])*+)?"
)
_BLOCK_START = re.compile(r"[ \t\r\f]*+(?:\n|(?:[-*+•>]|\d{1,3}[.)]|#{1,6})[ \t]|\||```)")
HEADING = re.compile(r"#{1,6}[ \t]")
# "She moved to Lyon.In 1950 she retired." lost its space on the way out of HTML.
_RUN_ON = re.compile(r"(?<=[a-z]{3}\.)(?:The|In|He|She|It|They|We|An?|On|At|By|His|Her|This|But)\s")
_LAST_WORD = re.compile(r"[\w.]*")
_NEXT_WORD = re.compile(r"\s*+[\"'“‘(\[]?(\w*)")
_OPENERS = frozenset("""The In He She It They We This These However After But There""".split())


def split_sentences(text: str) -> list[Span]:
    """Return each sentence's (start, end); together they cover all that is not white space."""
    spans = []
    start = 0
    for end in (*_boundaries(text), len(text)):
        piece = text[start:end]
        if stripped := piece.strip():
            first = start + len(piece) - len(piece.lstrip())
            spans.append((first, first + len(stripped)))
        start = end
    return spans


def _boundaries(text: str) -> Iterator[int]:
    line_start = 0
    for mark in _MARK.finditer(text):
        end = mark.end()
        if mark[0] == "\n":
            if HEADING.match(text, line_start) or _BLOCK_START.match(text, end):
                yield end
            line_start = end
        elif mark[0] in "。！？\u2029" or _ends_sentence(text, mark):
            yield end


def _ends_sentence(text: str, stop: re.Match[str]) -> bool:
    if not text[stop.end() : stop.end() + 1].isspace():
        return bool(_RUN_ON.match(text, stop.end()))
    following = _NEXT_WORD.match(text, stop.end())
    next_word = following[1] if following else ""
    if next_word.islower():
        return False
    if stop[0] != ".":
        return True
    before = text[max(0, stop.start() - 12) : stop.start()]
    backwards = _LAST_WORD.match(before[::-1])
    word = backwards[0][::-1] if backwards else ""
    if word.isdigit():
        numbers_a_list = before.rpartition("\n")[2].strip() == word and len(word) < 3
        return not numbers_a_list
    if word.lower() == "no":
        return not next_word.isdigit()
    initials = len(word.rpartition(".")[2]) == 1 and word[-1].isalpha()
    if initials or word.lower() in _ABBREVIATIONS:
        return next_word in _OPENERS
    return True
