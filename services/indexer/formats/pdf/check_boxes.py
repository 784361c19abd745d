"""Check boxes and radio buttons, as characters among a page's words."""

from services.indexer.formats.pdf.shapes import SPACED, Box, Drawing, Face, Word
from services.indexer.formats.ticks import box as box_sign

# A page with more of these shapes is a chart.
MAX_SHAPES = 400

_TICKS = frozenset("xX✓✔✗✘×●■")
_PLAIN = Face(10)


def with_boxes(words: list[Word], drawing: Drawing, fields: list[tuple[Box, bool]]) -> list[Word]:
    """Each box as a character before the word that follows it, if any box is ticked."""
    boxes, ticks = (fields, set()) if fields else _drawn_boxes(words, drawing)
    if not any(is_ticked for _, is_ticked in boxes):
        return words
    words = [word for word in words if word not in ticks]
    for box, is_ticked in boxes:
        sign = box_sign(is_ticked)
        beside = [n for n, word in enumerate(words) if box.top < _middle(word)[1] < box.bottom]
        after = [n for n in beside if -2 < words[n][1] - box.right < 3 * words[n][4].size]
        if after:
            at = min(after, key=lambda n: words[n][1])
            _, left, _, base, face, _ = words[at]
            words.insert(at, (sign, box.left, left - face.size / 4, base, face, SPACED))
        elif fields or beside:
            base, face = words[beside[0]][3:5] if beside else (box.bottom, _PLAIN)
            words.append((sign, box.left, box.right, base, face, SPACED))
    return words


def _drawn_boxes(words: list[Word], drawing: Drawing) -> tuple[list[tuple[Box, bool]], set[Word]]:
    """Those of a form that was printed to PDF, and the characters that tick them."""
    marks, blots = drawing.marks[:MAX_SHAPES], drawing.blots[:MAX_SHAPES]
    squares = drawing.squares[:MAX_SHAPES]
    # Browsers draw a ticked box as a filled square with a white tick, and no outline.
    for blot in blots:
        is_square = abs(_width(blot) - (blot.bottom - blot.top)) < 1 and _width(blot) > 7
        if is_square and any(_holds(blot, *_centre(mark)) for mark in marks):
            squares.append(blot)
    boxes: list[tuple[Box, bool]] = []
    ticks: set[Word] = set()
    for square in squares:
        if any(_holds(box, *_centre(square)) for box, _ in boxes):
            continue
        inside = [word for word in words if _holds(square, *_middle(word))]
        if all(word[0] in _TICKS for word in inside):
            ticks.update(inside)
            # A blot as large as the box is its background.
            smaller = [blot for blot in blots if _width(blot) < 0.8 * _width(square)]
            is_marked = any(_holds(square, *_centre(mark)) for mark in marks + smaller)
            boxes.append((square, bool(inside) or is_marked))
    return boxes, ticks


def _width(box: Box) -> float:
    return box.right - box.left


def _centre(box: Box) -> tuple[float, float]:
    return (box.left + box.right) / 2, (box.top + box.bottom) / 2


def _middle(word: Word) -> tuple[float, float]:
    _, left, right, base, face, _ = word
    return (left + right) / 2, base - face.size / 3


def _holds(box: Box, x: float, y: float) -> bool:
    return box.left < x < box.right and box.top < y < box.bottom
