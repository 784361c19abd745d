"""Recognising the text in a picture of a page, with Tesseract."""

import re
from itertools import groupby
from statistics import fmean, median
from typing import NamedTuple

from PIL import Image, ImageDraw

from services.indexer.formats.pdf.pictures import straightened, without_rules
from services.indexer.formats.pdf.shapes import SPACED, Drawing, Face, Word
from services.indexer.formats.pdf.tesseract import AS_A_BLOCK, AS_A_PAGE, Seen, words_in

# A coarse scan is enlarged only to the minimum, as it reads worse if it is enlarged further.
MIN_DOTS_PER_INCH, MAX_DOTS_PER_INCH = 200, 300
MAX_PIXELS = 30_000_000
# Tesseract's confidence in a word, of 100. A line below NOISE is a picture or a smudge.
NOISE, UNSURE = 40, 70
MAX_UNSURE_SHARE = 0.1
# Ink that was not read is dust below MIN_INK, in square points, and a picture above MAX_INK_SHARE.
MIN_INK, MAX_INK_SHARE = 8, 0.05

# What Tesseract makes of a bullet.
_BULLETS = frozenset("+*«°¢e")
_FIGURE = re.compile(r"\d")
_TALL, _DEEP = re.compile(r"[A-Z0-9bdfhklt]"), re.compile(r"[gjpqyQJ,;()\[\]/@$]")


class Recognised(NamedTuple):
    """Lengths are in points."""

    words: list[Word]
    drawing: Drawing
    height: float
    is_unsure: bool


class _Reading(NamedTuple):
    picture: Image.Image
    drawing: Drawing
    seen: list[Seen]


def recognise(picture: Image.Image, dots_per_inch: float) -> Recognised:
    reading = _right_way_up(picture, dots_per_inch)
    lines = [list(line) for _, line in groupby(reading.seen, lambda word: word.line)]
    kept = [line for line in lines if _confidence(line) >= NOISE]
    kept += _passed_over(reading, dots_per_inch)
    scale = 72 / dots_per_inch
    usual = median(map(_size, kept)) if kept else 1
    words: list[Word] = []
    for line in kept:
        # A line's measured size wavers, so only a clear difference counts. A long line is
        # seldom a heading, and its difference must be clearer still.
        size, limit = _size(line), 1.3 if len(line) < 7 else 1.7
        face = Face(round(scale * (usual if 0.6 < size / usual < limit else size)) or 1)
        feet = [word.top + word.height for word in line if not _DEEP.search(word.text)]
        base = scale * (median(feet) if feet else line[0].top + 0.8 * line[0].height)
        if line[0].text in _BULLETS and len(line) > 1 and line[1].text[0].isupper():
            line[0] = line[0]._replace(text="•")
        words += [
            (w.text, scale * w.left, scale * (w.left + w.width), base, face, SPACED) for w in line
        ]
    unsure = [word for word in reading.seen if word.confidence < UNSURE]
    is_unsure = (
        len(unsure) > MAX_UNSURE_SHARE * len(reading.seen)
        or any(_FIGURE.search(word.text) for word in unsure)
        or any(map(_has_raised_figure, kept))
    )
    return Recognised(words, reading.drawing, scale * reading.picture.height, is_unsure)


def _right_way_up(picture: Image.Image, dots_per_inch: float) -> _Reading:
    """A page that reads badly is tried again, turned."""
    first = _read(picture, dots_per_inch)
    standing = sum(word.height > word.width for word in first.seen if len(word.text) > 3)
    is_sideways = standing > len(first.seen) / 4
    if first.seen and (is_sideways or _confidence(first.seen) < UNSURE):
        for angle in (270, 90) if is_sideways else (180, 270, 90):
            again = _read(picture.rotate(angle, expand=True), dots_per_inch)
            if _confidence(again.seen) > UNSURE:
                return again
    return first


def _read(picture: Image.Image, dots_per_inch: float) -> _Reading:
    picture, drawing = without_rules(straightened(picture), dots_per_inch)
    return _Reading(picture, drawing, words_in(picture, dots_per_inch, AS_A_PAGE))


def _passed_over(reading: _Reading, dots_per_inch: float) -> list[list[Seen]]:
    """Tesseract skips figures that stand alone, as in a table, so what is left is read again."""
    rest = reading.picture.copy()
    pen = ImageDraw.Draw(rest)
    for word in reading.seen:
        right, bottom = word.left + word.width, word.top + word.height
        pen.rectangle((word.left - 3, word.top - 3, right + 3, bottom + 3), 255)
    ink = sum(rest.histogram()[:128])
    if not MIN_INK * (dots_per_inch / 72) ** 2 < ink < MAX_INK_SHARE * rest.width * rest.height:
        return []
    found = [
        word
        for word in words_in(rest, dots_per_inch, AS_A_BLOCK)
        if word.confidence >= UNSURE and any(map(str.isalnum, word.text))
    ]
    return [list(line) for _, line in groupby(found, lambda word: word.line)]


def _has_raised_figure(line: list[Seen]) -> bool:
    """Tesseract reads 480 with a raised 2 as 4802. Only the word's height gives it away."""
    tops = [word.top for word in line if _TALL.search(word.text)]
    if len(tops) < 3:
        return False
    limit = median(tops) - 0.12 * _size(line)
    return any(word.top < limit and _FIGURE.search(word.text) for word in line)


def _confidence(words: list[Seen]) -> float:
    return fmean(word.confidence for word in words) if words else 0


def _size(line: list[Seen]) -> float:
    """Capitals are about 0.72 em high, small letters 0.52, and a descender adds 0.2."""
    return median(
        word.height
        / ((0.72 if _TALL.search(word.text) else 0.52) + 0.2 * bool(_DEEP.search(word.text)))
        for word in line
    )
