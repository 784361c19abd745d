"""The words of anydoc's paragraphs, less what is struck out or hidden."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

import anydoc

from services.indexer.formats.decoding import tidy
from services.indexer.formats.office.check_boxes import STAND_INS
from services.indexer.formats.raised import raised
from services.indexer.formats.ticks import box

# A byte for each character of a document's runs, in their order.
PLAIN, RAISED, HIDDEN = range(3)

_STAND_IN = re.compile("|".join(map(re.escape, STAND_INS)))
# Programs describe a picture by its file's name, or by a guess of their own.
_NO_DESCRIPTION = re.compile(r"\.\w{3,4}$|automatically generated|^\w+ ?\d*$|\bAI[ -]", re.I)


class Runs:
    """Takes a document's paragraphs in order. `looks` says which characters are raised or hidden.

    `texts` are all the runs that it has had, and `struck` has a byte for each of their characters.
    """

    def __init__(self, looks: bytes = b"") -> None:
        self.texts: list[str] = []
        self.struck = bytearray()
        self._looks = looks

    def lines(self, content: Iterable[anydoc.Inline]) -> tuple[list[str], bool]:
        """A paragraph's lines, and whether all of it is bold."""
        found = list(self._words(content))
        text = tidy("".join(words for words, _ in found))
        text = _STAND_IN.sub(lambda sign: STAND_INS[sign[0]], text)
        lines = [" ".join(line.split()) for line in text.split("\n")]
        return list(filter(None, lines)), all(bold for words, bold in found if words.strip())

    def _words(self, content: Iterable[anydoc.Inline]) -> Iterator[tuple[str, bool]]:
        for inline in content:
            match inline.kind:
                case "text":
                    style = inline.style
                    words = self._seen(inline.text or "", bool(style and style.strike))
                    yield words, bool(style and style.bold)
                case "link":
                    yield from self._words(inline.content or ())
                case "line_break":
                    yield "\n", True
                case "checkbox":
                    yield f" {box(bool(inline.checked))} ", False
                case "math":
                    yield inline.text or "", False
                case "image" if inline.alt and not _NO_DESCRIPTION.search(inline.alt.strip()):
                    yield f"\n{' '.join(inline.alt.split())}\n", False
                case _:
                    pass

    def _seen(self, text: str, is_struck: bool) -> str:
        start = len(self.struck)
        self.texts.append(text)
        self.struck += bytes([is_struck]) * len(text)
        looks = self._looks[start : start + len(text)]
        if is_struck or not any(looks):
            return "" if is_struck else text
        words = []
        for look, characters in groupby(zip(looks, text, strict=True), lambda pair: pair[0]):
            part = "".join(character for _, character in characters)
            words.append({PLAIN: part, RAISED: raised(part), HIDDEN: ""}[look])
        return "".join(words)
