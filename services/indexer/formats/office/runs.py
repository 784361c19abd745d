"""The words of anydoc's paragraphs, less what is struck out or hidden."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

import anydoc

from services.indexer.formats.decoding import tidy
from services.indexer.formats.office.doc import STAND_INS
from services.indexer.formats.office.symbols import with_measure_signs
from services.indexer.formats.raised import raised
from services.indexer.formats.ticks import box

# The values in `looks`, which has a byte for each character of a document's runs, in their order.
PLAIN, RAISED, LOWERED, HIDDEN = range(4)

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_STAND_IN = re.compile("|".join(map(re.escape, STAND_INS)))
# Programs describe a picture by its file's name, or by a guess of their own.
_NO_DESCRIPTION = re.compile(r"\.\w{3,4}$|automatically generated|^\w+ ?\d*$|\bAI[ -]", re.I)


class Runs:
    """Takes a document's paragraphs in order. `looks` says which characters are raised or hidden.

    `texts` are all the runs that it has had, and `struck` has a byte for each of their characters.
    `cited` has the ids of the footnotes that they refer to.
    """

    def __init__(self, looks: bytes = b"") -> None:
        self.texts: list[str] = []
        self.struck = bytearray()
        self.cited: set[str | None] = set()
        self._looks = looks
        self._last = ""

    def lines(self, content: Iterable[anydoc.Inline]) -> tuple[list[str], bool]:
        """A paragraph's lines, and whether all of it is bold."""
        self._last = ""
        found = list(self._words(content))
        text = with_measure_signs(tidy("".join(words for words, _ in found)))
        text = text.replace("\N{NON-BREAKING HYPHEN}", "-")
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
                case "note_ref":
                    self.cited.add(inline.note_id)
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
        if is_struck:
            return ""
        if not any(looks):
            self._last = text[-1:] or self._last
            return text
        words = []
        for look, characters in groupby(zip(looks, text, strict=True), lambda pair: pair[0]):
            part = "".join(character for _, character in characters)
            if look == PLAIN:
                self._last = part[-1]
            # H2O is searched for as it is typed, but 101 in base 2 must not become 1012.
            if look == LOWERED and self._last.isdecimal():
                part = part.translate(_SUBSCRIPTS)
            words.append("" if look == HIDDEN else raised(part) if look == RAISED else part)
        return "".join(words)
