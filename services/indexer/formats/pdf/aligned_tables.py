"""Tables that have few rules or none, found by how their cells line up."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median

from services.indexer.formats.pdf.alignment import Columns
from services.indexer.formats.pdf.shapes import Line

# In ems, from one baseline to the next.
MAX_ROW_STEP = 3.6
WRAP_STEP = 1.45
MAX_LONE_LINES = 12

MARKER = re.compile(r"[•◦▪‣●○■►➢*–—☐☒-]|\(?(?:\d{1,3}|[a-zA-Z]|[ivx]{2,4})[.)]|\[\w{1,8}\]|o")
_SECTION = re.compile(r"[A-Z]?\d{0,3}(?:\.\d{1,3})+\.?|(?:Chapter|Appendix|Part|Section) \w+\.?")


def step(line: Line, following: Line) -> float:
    return (following[0].base - line[0].base) / max(line[0].face.size, following[0].face.size)


def runs_of(lines: list[Line], has_code: bool) -> Iterator[tuple[list[Line], bool]]:
    """The lines in order, and with each run of them whether it may be a table.

    In a document that `has_code`, type of fixed width is a listing, whatever its gaps.
    """
    at = 0
    while at < len(lines):
        line = lines[at]
        is_code = has_code and all(phrase.face.is_fixed for phrase in line)
        if is_code or not _has_cells(line):
            yield [line], False
            at += 1
        else:
            yield (run := _table_from(lines, at)), True
            at += len(run)


def _has_cells(line: Line) -> bool:
    """Not so a line whose only gap follows its bullet or number."""
    if len(line) < 2 or any(phrase.grid for phrase in line):
        return False
    first, second = line[:2]
    if len(line) > 2 or second.left - first.right > 4 * second.face.size:
        return True
    is_heading = first.face.is_bold and second.face.is_bold and first.text.isdecimal()
    is_note = first.text.isdecimal() and first.face.size < 0.9 * second.face.size
    return not (
        is_heading or is_note or MARKER.fullmatch(first.text) or _SECTION.fullmatch(first.text)
    )


def _table_from(lines: list[Line], first: int) -> list[Line]:
    table, columns, rows, end = [lines[first]], Columns([lines[first]]), 1, 1
    for at in range(first + 1, len(lines)):
        line = columns.parted(lines[at])
        gap = step(table[-1], line)
        if gap > MAX_ROW_STEP or any(phrase.grid for phrase in line):
            break
        is_apart = len(table) > 1 and gap > WRAP_STEP and gap > 1.4 * _usual_step(table[-9:])
        if len(line) == 1:
            is_too_many = len(table) - end >= MAX_LONE_LINES
            if is_too_many or not _may_lie_within(line, table, columns, is_apart):
                break
            is_wrapped = line[0].text[0].islower() or columns.under(line[0])[:1] != [0]
            end += end == len(table) and gap < WRAP_STEP and is_wrapped
        elif not (_fits(line, columns, is_apart) if rows > 1 else _agree(table[0], line)):
            break
        else:
            rows, end = rows + 1, len(table) + 1
            if len(line) > len(columns.spans) or rows == 2:
                columns = Columns([line, *(above for above in table if len(above) > 1)])
            columns.add(line)
        table.append(line)
    return table[:end]


def _usual_step(table: Sequence[Line]) -> float:
    return median(step(*pair) for pair in pairwise(table))


def _may_lie_within(line: Line, table: list[Line], columns: Columns, is_apart: bool) -> bool:
    """A cell's further line, or the label of a group of rows; not a heading or a paragraph."""
    (phrase,), size = line, table[-1][0].face.size
    under, is_close = columns.under(phrase), step(table[-1], line) < WRAP_STEP
    if phrase.face.size > 1.1 * max(size, table[0][0].face.size):
        return False
    if phrase.face.is_bold and (is_apart or not (is_close or under == [0])):
        return False
    return len(under) < 2 or (under[0] > 0 and is_close)


def _agree(first: Line, second: Line) -> bool:
    """Whether the second line's cells stand under the first's, as wide gaps in prose do not."""
    fuller, other = sorted((first, second), key=len, reverse=True)
    columns = Columns([fuller])
    spanning = sum(len(columns.under(phrase)) > 1 for phrase in other)
    return not spanning or (len(other) < len(fuller) and (other is first or spanning == 1))


def _fits(line: Line, columns: Columns, is_apart: bool) -> bool:
    under = [columns.under(phrase) for phrase in line]
    misfits = sum(len(own) != 1 for own in under) + sum(a == b for a, b in pairwise(under))
    if is_apart:
        is_heading = all(p.face.is_bold and not p.text[-1].isdigit() for p in line)
        return not (misfits or is_heading)
    return sum(len(own) > 1 for own in under) < 2 and misfits < len(line)
