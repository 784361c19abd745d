"""Recognising the text in a picture of a page, with Tesseract."""

import io
import os
import re
import shutil
import subprocess
from itertools import groupby
from statistics import fmean, median
from typing import NamedTuple

from PIL import Image

from services.indexer.formats.decoding import tidy
from services.indexer.formats.pdf.shapes import Face, Word

PROGRAM = "tesseract"
HOW_TO_GET_IT = (
    "To have scans read, install Tesseract (`apt install tesseract-ocr` or `brew install "
    "tesseract`) and ingest the file again."
)
# A coarse scan that is enlarged further than the first reads worse, not better.
MIN_DOTS_PER_INCH, MAX_DOTS_PER_INCH = 200, 300
MAX_PIXELS = 30_000_000
RECOGNITION_SECONDS = 120
# Tesseract's confidence in a word, of 100. A line below the first is a picture or a smudge.
NOISE, UNSURE = 40, 70
MAX_UNSURE_SHARE = 0.1

_RULE_MARKS = re.compile(r"^[|_—\[]*\|+|\|+[|_—\]]*$")
_TALL, _DEEP = re.compile(r"[A-Z0-9bdfhklt]"), re.compile(r"[gjpqyQJ,;()\[\]/@$]")


class RecognitionError(Exception):
    """Its message is for the user."""


class Recognised(NamedTuple):
    """Lengths are in points."""

    words: list[Word]
    height: float
    is_unsure: bool


class _Seen(NamedTuple):
    line: tuple[str, ...]
    left: int
    top: int
    width: int
    height: int
    confidence: float
    text: str


def is_installed() -> bool:
    return shutil.which(PROGRAM) is not None


def recognise(picture: Image.Image, dots_per_inch: float) -> Recognised:
    """A page that reads badly is tried again the right way up."""
    seen = _words(picture, dots_per_inch)
    is_sideways = (
        2 * sum(word.height > word.width for word in seen if len(word.text) > 3) > len(seen) / 2
    )
    if seen and (is_sideways or _confidence(seen) < UNSURE):
        for angle in (270, 90) if is_sideways else (180, 270, 90):
            turned = picture.rotate(angle, expand=True)
            if _confidence(again := _words(turned, dots_per_inch)) > max(
                UNSURE, _confidence(seen) * (not is_sideways)
            ):
                picture, seen = turned, again
                break
    scale = 72 / dots_per_inch
    lines = [list(line) for _, line in groupby(seen, lambda word: word.line)]
    kept = [line for line in lines if _confidence(line) >= NOISE]
    usual = median(map(_size, kept)) if kept else 1
    words: list[Word] = []
    for line in kept:
        # A line's measured size wavers, so only a clear difference counts.
        size = _size(line)
        face = Face(round(scale * (usual if 0.6 < size / usual < 1.3 else size)) or 1)
        feet = [word.top + word.height for word in line if not _DEEP.search(word.text)]
        base = scale * (median(feet) if feet else line[0].top + 0.8 * line[0].height)
        words += [
            (w.text, scale * w.left, scale * (w.left + w.width), base, face, True) for w in line
        ]
    unsure = [word for word in seen if word.confidence < UNSURE]
    is_unsure = len(unsure) > MAX_UNSURE_SHARE * len(seen) or any(
        any(map(str.isdigit, word.text)) for word in unsure
    )
    return Recognised(words, scale * picture.height, is_unsure)


def _confidence(words: list[_Seen]) -> float:
    return fmean(word.confidence for word in words) if words else 0


def _size(line: list[_Seen]) -> float:
    """Capitals are about 0.72 em high, small letters 0.52, and a descender adds 0.2."""
    return median(
        word.height
        / ((0.72 if _TALL.search(word.text) else 0.52) + 0.2 * bool(_DEEP.search(word.text)))
        for word in line
    )


def _words(picture: Image.Image, dots_per_inch: float) -> list[_Seen]:
    picture.save(saved := io.BytesIO(), "PPM")
    command = [PROGRAM, "stdin", "stdout", "--dpi", str(round(dots_per_inch)), "-l", "eng", "tsv"]
    try:
        done = subprocess.run(
            command,
            input=saved.getvalue(),
            capture_output=True,
            timeout=RECOGNITION_SECONDS,
            # Its threads spend longer waiting for each other than they save.
            env=os.environ | {"OMP_THREAD_LIMIT": "1"},
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise RecognitionError(
            f"Tesseract takes over {RECOGNITION_SECONDS} seconds on it."
        ) from None
    if done.returncode:
        said = " ".join(done.stderr.decode(errors="replace").split())[:300]
        raise RecognitionError(f"Tesseract failed on it: {said or 'it crashed'}")
    seen = []
    for row in done.stdout.decode(errors="replace").split("\n")[1:]:
        if len(cells := row.split("\t")) == 12 and (
            text := _RULE_MARKS.sub("", tidy(cells[11]).strip())
        ):
            left, top, width, height = map(int, cells[6:10])
            seen.append(_Seen(tuple(cells[2:5]), left, top, width, height, float(cells[10]), text))
    return seen
