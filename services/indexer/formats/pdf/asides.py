"""Text that runs in another direction than the page's: a stamp, or a heading set on end."""

import math
from collections.abc import Iterable
from typing import Any

from pypdfium2 import raw

from services.indexer.formats.pdf.frames import Frame
from services.indexer.formats.pdf.shapes import Face, Phrase


def asides_of(layer: Any, frame: Frame, words: Iterable[tuple[int, int, str]]) -> list[Phrase]:
    """Each line of it, placed at its first letter. A word has its start and end in the layer."""
    asides: list[Phrase] = []
    last_end, last_place = 0, (0.0, 0.0)
    for start, end, word in words:
        (x, y), size = _letter(layer, frame, start)
        is_next = start - last_end <= 2 and math.dist((x, y), last_place) < 1.2 * size
        if asides and is_next:
            asides[-1].text += " " * (start > last_end) + word
        elif word:
            asides.append(Phrase(word, x, x, y, Face(1, is_bold=True), -1))
        last_end, last_place = end, _letter(layer, frame, end - 1)[0]
    return asides


def _letter(layer: Any, frame: Frame, at: int) -> tuple[tuple[float, float], float]:
    """Its middle, and its width and height added together."""
    raw.FPDFText_GetLooseCharBox(layer, at, box := raw.FS_RECTF())
    middle = frame.point((box.left + box.right) / 2, (box.top + box.bottom) / 2)
    return middle, abs(box.right - box.left) + abs(box.top - box.bottom)
