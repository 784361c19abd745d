"""Making a picture of a page ready to be recognised: set straight, and with its rules taken out."""

import re
from collections.abc import Iterator
from itertools import pairwise

from PIL import Image, ImageDraw

from services.indexer.formats.pdf.drawings import merged
from services.indexer.formats.pdf.shapes import Drawing, Rule

# In degrees.
MAX_SKEW, SKEW_STEP = 4.0, 0.1
# In points. No stroke of a letter of ordinary size is as long as a rule.
MIN_RULE_LENGTH, MAX_RULE_WIDTH = 28, 2.5

_SMALL = 700
_INK = [0] * 190 + [255] * 66


def straightened(picture: Image.Image) -> Image.Image:
    """Half a degree moves the end of a row into the next one."""
    small = picture.reduce(max(1, max(picture.size) // _SMALL))

    def sharpness(steps: int) -> int:
        turned = small.rotate(steps * SKEW_STEP, Image.Resampling.BILINEAR, fillcolor=paper)
        rows = turned.resize((1, turned.height), Image.Resampling.BOX).tobytes()
        return sum((above - below) ** 2 for above, below in pairwise(rows))

    counts = small.histogram()
    paper, limit = counts.index(max(counts)), round(MAX_SKEW / SKEW_STEP)
    # Of angles that do equally well, `max` takes the first, which is the smallest.
    rough = max(sorted(range(-limit, limit + 1, 5), key=abs), key=sharpness)
    steps = max(sorted(range(rough - 3, rough + 4), key=abs), key=sharpness)
    if not steps:
        return picture
    return picture.rotate(steps * SKEW_STEP, Image.Resampling.BICUBIC, fillcolor=paper)


def without_rules(picture: Image.Image, dots_per_inch: float) -> tuple[Image.Image, Drawing]:
    """Tesseract takes a table's rules for letters, or the whole table for a picture."""
    scale = dots_per_inch / 72
    ink, clean = picture.point(_INK), picture.copy()
    pen = ImageDraw.Draw(clean)
    level, upright = [], []
    for y, start, end in _thin_runs(ink, scale):
        pen.rectangle((start, y - 1, end, y + 1), 255)
        level.append(Rule(y / scale, start / scale, end / scale))
    for x, start, end in _thin_runs(ink.transpose(Image.Transpose.TRANSPOSE), scale):
        pen.rectangle((x - 1, start, x + 1, end), 255)
        upright.append(Rule(x / scale, start / scale, end / scale))
    return clean, Drawing(merged(level), merged(upright))


def _thin_runs(ink: Image.Image, scale: float) -> Iterator[tuple[int, int, int]]:
    """Long runs of ink with paper above and below them: each one's row, start and end."""
    pixels, width = ink.tobytes(), ink.width
    run = re.compile(b"\0" * round(MIN_RULE_LENGTH * scale) + b"+")
    reach = round(MAX_RULE_WIDTH * scale) * width
    for row in range(reach, len(pixels) - reach, width):
        for found in run.finditer(pixels, row, row + width):
            start, end = found.span()
            beside = (pixels.count(0, start + shift, end + shift) for shift in (-reach, reach))
            if max(beside) < 0.2 * (end - start):
                yield row // width, start - row, end - row
