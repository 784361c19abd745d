"""The rules, boxes and pictures that are drawn on a page."""

import ctypes
from collections.abc import Iterator
from itertools import islice, pairwise, repeat
from typing import Any

import pypdfium2 as pdfium
from pypdfium2 import raw

from services.indexer.formats.pdf.calls import direct
from services.indexer.formats.pdf.frames import Frame
from services.indexer.formats.pdf.shapes import Box, Drawing, Rule

# A page with more than this is a map or a chart, and its lines mean nothing here.
MAX_SHAPES = 20_000
MAX_SEGMENTS = 2000
MAX_RULE_WIDTH = 3.5
MIN_RULE_LENGTH = 4
# Rules this near each other are one.
TOLERANCE = 2.5
SQUARE_SIDES = (5.5, 17)
DOT_SIDES = (2.2, 6.5)

_ON_PAGE = raw.FPDFPage_CountObjects, direct(raw.FPDFPage_GetObject, raw.FPDF_PAGEOBJECT)
_IN_GROUP = raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject
_kind_of = direct(raw.FPDFPageObj_GetType, ctypes.c_int)


def read_drawing(page: Any, frame: Frame) -> Drawing:
    drawing = Drawing()
    edges = [ctypes.c_float() for _ in range(4)]
    found = _shapes(page.raw, *_ON_PAGE, None, 0)
    for kind, shape, placing in islice(found, MAX_SHAPES):
        raw.FPDFPageObj_GetBounds(shape, *edges)
        left, bottom, right, top = (edge.value for edge in edges)
        if placing:
            left, bottom, right, top = placing.on_rect(left, bottom, right, top)
        box = frame.box(left, bottom, right, top)
        width, height = box.right - box.left, box.bottom - box.top
        if kind == raw.FPDF_PAGEOBJ_IMAGE:
            drawing.pictured_area += width * height
            raw.FPDFImageObj_GetImagePixelSize(
                shape, across := ctypes.c_uint(), down := ctypes.c_uint()
            )
            dots = 72 * max(across.value, down.value) / max(width, height, 1)
            drawing.dots_per_inch = max(drawing.dots_per_inch, dots)
        elif DOT_SIDES[0] < width < DOT_SIDES[1] and abs(width - height) < 0.3:
            drawing.dots.append(box)
            _add_path(drawing, shape, box, placing, frame)
        elif min(width, height) <= MAX_RULE_WIDTH:
            _add_rule(drawing, box)
        else:
            _add_path(drawing, shape, box, placing, frame)
    drawing.level, drawing.upright = merged(drawing.level), merged(drawing.upright)
    return drawing


def merged(rules: list[Rule]) -> list[Rule]:
    """Programs draw a table's rule a cell at a time."""
    groups: list[list[Rule]] = []
    for rule in sorted(rules):
        if not groups or rule.at - groups[-1][0].at > TOLERANCE:
            groups.append([])
        groups[-1].append(rule)
    whole: list[Rule] = []
    for group in groups:
        first = len(whole)
        for rule in sorted(group, key=lambda rule: rule.start):
            if len(whole) > first and rule.start <= whole[-1].end + TOLERANCE:
                whole[-1] = whole[-1]._replace(end=max(rule.end, whole[-1].end))
            else:
                whole.append(rule)
    return sorted(whole)


def _shapes(
    holder: Any, count: Any, get: Any, placing: Any, depth: int
) -> Iterator[tuple[int, Any, Any]]:
    """Paths and pictures, each with the matrix that places the group that it is in."""
    shapes = list(map(get, repeat(holder), range(count(holder))))
    for shape, kind in zip(shapes, map(_kind_of, shapes), strict=True):
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            continue
        if kind in (raw.FPDF_PAGEOBJ_PATH, raw.FPDF_PAGEOBJ_IMAGE):
            yield kind, shape, placing
        elif kind == raw.FPDF_PAGEOBJ_FORM and depth < 8:
            yield from _shapes(shape, *_IN_GROUP, _matrix(shape, placing), depth + 1)


def _matrix(shape: Any, placing: Any) -> Any:
    raw.FPDFPageObj_GetMatrix(shape, found := raw.FS_MATRIX())
    matrix = pdfium.PdfMatrix.from_raw(found)
    return matrix.multiply(placing) if placing else matrix


def _add_rule(drawing: Drawing, box: Box) -> None:
    width, height = box.right - box.left, box.bottom - box.top
    if width >= MIN_RULE_LENGTH and height <= MAX_RULE_WIDTH:
        drawing.level.append(Rule((box.top + box.bottom) / 2, box.left, box.right))
    elif height >= MIN_RULE_LENGTH and width <= MAX_RULE_WIDTH:
        drawing.upright.append(Rule((box.left + box.right) / 2, box.top, box.bottom))


def _add_path(drawing: Drawing, shape: Any, box: Box, placing: Any, frame: Frame) -> None:
    """Its straight edges are rules, unless it is only filled, as a shaded cell is."""
    fill, stroke = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(shape, fill, stroke)
    count, sides = raw.FPDFPath_CountSegments(shape), (box.right - box.left, box.bottom - box.top)
    is_small = max(sides) <= SQUARE_SIDES[1]
    drawing.curves += not stroke.value and count > 8
    if is_small:
        is_square = min(sides) >= SQUARE_SIDES[0] and abs(sides[0] - sides[1]) < 1.5
        if not stroke.value:
            drawing.blots.append(box)
        elif is_square and count > 3 and not _is_crossed(shape, count):
            drawing.squares.append(box)
        else:
            drawing.marks.append(box)
        return
    if not stroke.value or count > MAX_SEGMENTS:
        return
    matrix, x, y = _matrix(shape, placing), ctypes.c_float(), ctypes.c_float()
    points = []
    for number in range(count):
        segment = raw.FPDFPath_GetPathSegment(shape, number)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        is_line = raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_LINETO
        points.append((*frame.point(*matrix.on_point(x.value, y.value)), is_line))
    for (x1, y1, _), (x2, y2, is_line) in pairwise(points):
        if is_line and min(abs(x1 - x2), abs(y1 - y2)) < 1:
            _add_rule(drawing, Box(min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2)))


def _is_crossed(shape: Any, count: int) -> bool:
    """A cross is two strokes, where an outline is one."""
    second = raw.FPDFPath_GetPathSegment(shape, 2)
    return count == 4 and bool(raw.FPDFPathSegment_GetType(second) == raw.FPDF_SEGMENT_MOVETO)
