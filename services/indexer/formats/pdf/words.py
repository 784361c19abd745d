"""A page's words with their places and their type, from PDFium's text layer."""

import ctypes
import math
import re
from collections import Counter
from itertools import repeat
from operator import itemgetter
from typing import Any, NamedTuple

from pypdfium2 import raw

from services.indexer.formats.decoding import tidy
from services.indexer.formats.pdf.asides import asides_of
from services.indexer.formats.pdf.calls import direct
from services.indexer.formats.pdf.frames import Frame
from services.indexer.formats.pdf.shapes import PLACED, Face, Phrase, Word
from services.indexer.formats.ticks import SYMBOL_BOXES, TICKED, UNTICKED

# PDFium puts one of these two for a hyphen that ends a line, and leaves the line end out.
_WORD = re.compile(r"[^\s\x02\ufffe]+[\x02\ufffe]?|[\x02\ufffe]")
_UNMAPPED = re.compile(r"[\x00-\x08\x0e-\x1b\ud800-\uf8ff\ufdd0-\ufdef\ufffd-\uffff]")
# The Symbol and Wingdings fonts keep their bullets among the characters for private use.
_SIGNS = str.maketrans(
    dict.fromkeys("\uf0b7\uf0a7\uf0d8\uf076\uf0fc\uf02d", "•")
    | dict.fromkeys("\x02\ufffe", "-")
    | SYMBOL_BOXES
)
_UNCLEAN = re.compile("[^\r\n -~£‘’“”•–—]")
_BOLD = re.compile(r"bold|black|heavy|demi|-medi\b|-mediital|cmbx|sfbx", re.IGNORECASE)
_ITALIC = re.compile(r"ital|oblique|cmti", re.IGNORECASE)
_FIXED = re.compile(r"mono(?!type)|courier|consol|cmtt|sftt|txtt|typewriter|nimbusmon|menlo", re.I)
# In a font of pictures, the code of a letter stands for a box, a tick or a bullet.
_PICTURES = re.compile(r"wingding|dingbat|webding", re.IGNORECASE)
_PICTURE_SIGNS = {"4": "✓", "þ": TICKED, "ý": TICKED, "x": TICKED, "¨": UNTICKED, "o": UNTICKED}
_SAMPLES = 15


_run_at = direct(raw.FPDFText_GetTextObject, ctypes.c_void_p)
_box_at = direct(raw.FPDFText_GetLooseCharBox, ctypes.c_int)
_origin_at = direct(raw.FPDFText_GetCharOrigin, ctypes.c_int)
_matrix_at = direct(raw.FPDFText_GetMatrix, ctypes.c_int)
_size_at = direct(raw.FPDFText_GetFontSize, ctypes.c_double)
_is_inferred = direct(raw.FPDFText_IsGenerated, ctypes.c_int)
_font_of = direct(raw.FPDFTextObj_GetFont, ctypes.c_void_p)


class TextLayer(NamedTuple):
    """`unmapped` counts the characters whose font does not say which letters they are."""

    frame: Frame
    words: list[Word]
    asides: list[Phrase]
    unmapped: int


def read_words(layer: Any, frame: Frame) -> TextLayer:
    """The frame comes back turned to the direction of most of the text."""
    text, count = layer.get_text_range(errors="replace"), layer.count_chars()
    if len(text) != count:
        # The text leaves some characters out, and its positions are then not PDFium's.
        text = "".join(
            chr(min(raw.FPDFText_GetUnicode(layer, at), 0x10FFFF)) for at in range(count)
        )
    spans = list(map(re.Match.span, _WORD.finditer(text)))
    reader = _Reader(layer.raw, frame, text)
    sample = (reader.turns_at(start) for start, _ in spans[:: len(spans) // _SAMPLES + 1])
    turns = Counter(turn for turn in sample if turn is not None).most_common(1)
    reader.frame = frame._replace(turns=turns[0][0] if turns else 0)
    words, asides = reader.words(spans)
    signs = () if reader.is_clean else _UNMAPPED.findall(text)
    unmapped = sum(ord(sign) not in _SIGNS for sign in signs)
    return TextLayer(reader.frame, words, asides, unmapped)


def cleaned(text: str) -> str:
    """Printed text as it is stored. A soft hyphen that was printed is a hyphen."""
    if text.isascii() and text.isprintable():
        return text
    text = re.sub("\xad$", "-", text).translate(_SIGNS)
    return tidy(
        _UNMAPPED.sub("", text.encode("utf-16", "surrogatepass").decode("utf-16", "replace"))
    )


class _Reader:
    """A run is what PDFium calls a text object: characters of one font, size and baseline."""

    def __init__(self, layer: Any, frame: Frame, text: str) -> None:
        self.frame = frame
        self.is_clean = not _UNCLEAN.search(text)
        self._layer, self._text = layer, text
        self._matrix = (ctypes.c_float * 6)()
        self._x, self._y = ctypes.c_double(), ctypes.c_double()
        self._origin = ctypes.byref(self._x), ctypes.byref(self._y)
        self._faces: dict[tuple[int, float], tuple[Face, bool]] = {}
        self._rect = (ctypes.c_float * 4)()

    def turns_at(self, at: int) -> int | None:
        """None for text that is set at a slant."""
        _matrix_at(self._layer, at, self._matrix)
        if not self._matrix[1] and self._matrix[0] > 0:
            return 0
        turns = math.atan2(self._matrix[1], self._matrix[0]) / (math.pi / 2)
        return round(turns) % 4 if abs(turns - round(turns)) < 0.06 else None

    def words(self, spans: list[tuple[int, int]]) -> tuple[list[Word], list[Phrase]]:
        """Those that run in the frame's direction, and the others."""
        layer, text, frame, rect = self._layer, self._text, self.frame, self._rect
        # Which of a rectangle's left, top, right and bottom the text begins and ends at.
        begins, ends = ((0, 2), (3, 1), (2, 0), (1, 3))[frame.turns]
        zero = (frame.left, frame.bottom, frame.right, frame.top)[frame.turns]
        sign = 1.0 if frame.turns < 2 else -1.0
        words: list[Word] = []
        turned: list[tuple[int, int]] = []
        run, style, is_clean = None, None, self.is_clean
        base, face, size, is_picture = 0.0, Face(1), 1.0, False
        spaces = self._stored_spaces(spans)
        waiting = self._with_runs(spans)[::-1]
        while waiting:
            start, end, own = waiting.pop()
            lead: int = text[start - 1] == " "
            if own != run:
                run = own
                if style := self._style(own, start):
                    base, face, is_picture = style
                    size = face.size
                may_be_cell = lead and (spaces > 0 or (spaces == 0 and text[start - 2].isdigit()))
                if may_be_cell and _is_inferred(layer, start - 1) == 1:
                    lead = PLACED
            if style is None:
                turned.append((start, end))
                continue
            _box_at(layer, start, rect)
            left = sign * (rect[begins] - zero)
            if (length := end - start) > 1:
                _box_at(layer, end - 1, rect)
            right = sign * (rect[ends] - zero)
            if right - left > (length + 0.3) * size and length > 1:
                # A row of one-letter cells may be stored as a word with very wide spacing.
                waiting += ((at, at + 1, own) for at in reversed(range(start, end)))
                continue
            word = text[start:end]
            is_plain = is_clean or (word.isalnum() and word.isascii())
            if not is_plain and not (word := cleaned(word)):
                continue
            if is_picture and word <= "\xff":
                word = _PICTURE_SIGNS.get(word, "•")
            words.append((word, left, right, base, face, lead))
        others = [(start, end, cleaned(text[start:end])) for start, end in turned]
        return words, asides_of(layer, frame, others)

    def _stored_spaces(self, spans: list[tuple[int, int]]) -> int:
        """How many more of a sample are stored than inferred from a gap. TeX stores none."""
        layer, balance = self._layer, 0
        for _, at in spans[: -1 : len(spans) // (2 * _SAMPLES) + 1]:
            if self._text[at] != " ":
                continue
            if not _is_inferred(layer, at):
                balance += 1
            elif _run_at(layer, at - 1) == _run_at(layer, at + 1):
                balance -= 1
        return balance

    def _with_runs(self, spans: list[tuple[int, int]]) -> list[tuple[int, int, int | None]]:
        """Each word, or each part of one, with the run in which it begins."""
        layer = self._layer
        runs = list(map(_run_at, repeat(layer), map(itemgetter(0), spans)))
        found = []
        for (start, end), run, following in zip(spans, runs, [*runs[1:], 0], strict=False):
            if run == following or end - start == 1 or run == _run_at(layer, end - 1):
                found.append((start, end, run))
            else:
                found += self._parts(start, end)
        return found

    def _parts(self, start: int, end: int) -> list[tuple[int, int, int | None]]:
        """A word cut wherever its baseline moves, as it does before a footnote's mark."""
        layer, across = self._layer, self._x if self.frame.turns % 2 else self._y
        parts: list[tuple[int, int, int | None]] = []
        run, base = None, math.inf
        for at in range(start, end):
            if (own := _run_at(layer, at)) != run:
                run = own
                _origin_at(layer, at, *self._origin)
                if abs(across.value - base) > 0.5:
                    base = across.value
                    parts[-1:] = [*((a, at, r) for a, _, r in parts[-1:]), (at, end, own)]
        return parts or [(start, end, None)]

    def _style(self, run: int | None, at: int) -> tuple[float, Face, bool] | None:
        """The baseline, the type, and whether it is of pictures. None if it runs another way."""
        if self.turns_at(at) != self.frame.turns:
            return None
        a, b, c, d = self._matrix[:4]
        scale = abs(a * d - b * c) / (math.hypot(a, b) or 1) if b else abs(d)
        key = _font_of(ctypes.c_void_p(run)) or 0, round(abs(_size_at(self._layer, at)) * scale, 1)
        if (known := self._faces.get(key)) is None:
            name = ctypes.create_string_buffer(200)
            raw.FPDFText_GetFontInfo(self._layer, at, name, len(name), None)
            font = name.value.decode("latin-1")
            looks = (bool(look.search(font)) for look in (_BOLD, _ITALIC, _FIXED))
            face = Face(self._size(at, key[1]), *looks)
            known = self._faces[key] = face, bool(_PICTURES.search(font))
        _origin_at(self._layer, at, *self._origin)
        return self.frame.point(self._x.value, self._y.value)[1], known[0], known[1]

    def _size(self, at: int, stated: float) -> float:
        """A font that is drawn by the file itself may be on a scale of its own."""
        if stated >= 3:
            return stated
        _box_at(self._layer, at, rect := self._rect)
        return max(stated, 1.0, round(abs(rect[1] - rect[3]), 1))
