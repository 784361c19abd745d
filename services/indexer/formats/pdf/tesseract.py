"""Running Tesseract on a picture."""

import io
import os
import re
import shutil
import subprocess
from typing import NamedTuple

from PIL import Image

from services.indexer.formats.decoding import tidy

PROGRAM = "tesseract"
HOW_TO_GET_IT = (
    "To have scans read, install Tesseract (`apt install tesseract-ocr` or `brew install "
    "tesseract`) and ingest the file again."
)
RECOGNITION_SECONDS = 120
# Its page segmentation modes: finding the columns and blocks itself, or reading straight across.
AS_A_PAGE, AS_A_BLOCK = "3", "6"

_RULE_MARKS = re.compile(r"^[|_—\[]*\|+|\|+[|_—\]]*$")


class RecognitionError(Exception):
    """Its message is for the user."""


class Seen(NamedTuple):
    """A word, with lengths in pixels. `line` is the same for the words of one line."""

    line: tuple[str, ...]
    left: int
    top: int
    width: int
    height: int
    confidence: float
    text: str


def is_installed() -> bool:
    return shutil.which(PROGRAM) is not None


def words_in(picture: Image.Image, dots_per_inch: float, mode: str) -> list[Seen]:
    picture.save(saved := io.BytesIO(), "PPM")
    options = ["--dpi", str(round(dots_per_inch)), "--psm", mode, "-l", "eng"]
    try:
        done = subprocess.run(
            [PROGRAM, "stdin", "stdout", *options, "tsv"],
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
            seen.append(Seen(tuple(cells[2:5]), left, top, width, height, float(cells[10]), text))
    return seen
