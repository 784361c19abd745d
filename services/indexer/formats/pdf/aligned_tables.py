"""Tables that have few rules or none, found by how their cells line up."""

import re
from collections.abc import Iterator
from itertools import chain, count, pairwise
from statistics import median

from services.indexer.formats.grids.cells import is_figure
from services.indexer.formats.pdf.alignment import Columns
from services.indexer.formats.pdf.paragraphs import LABELLED
from services.indexer.formats.pdf.phrases import WIDE_GAP
from services.indexer.formats.pdf.shapes import Line, step
from services.indexer.formats.pdf.stacks import Stack, stacks_of, tied_lines

# In ems, from one baseline to the next.
MAX_ROW_STEP = 3.6
WRAP_STEP = 1.45
MAX_LONE_LINES = 12

MARKER = re.compile(r"[•◦▪‣●○■►➢*–—☐☒-]|\(?(?:\d{1,3}|[a-zA-Z]|[ivx]{2,4})[.)]|\[\w{1,8}\]|o")
_CLAUSE = re.compile(r"\(?(?:\d{1,3}|[a-z]|[ivx]{2,4})[.)]")
_SECTION = re.compile(r"[A-Z]?\d{0,3}(?:\.\d{1,3})+\.?|(?:Chapter|Appendix|Part|Section) \w+\.?")


def runs_of(lines: list[Line], has_code: bool) -> Iterator[tuple[list[Line], bool]]:
    """The lines in order, and with each run of them whether it may be a table.

    In a document that `has_code`, type of fixed width is a listing, whatever its gaps.
    """
    tied = tied_lines(lines) if any(len(line) > 1 for line in lines) else set()
    at = 0
    while at < len(lines):
        if len(lines[at]) == 1 and at + 1 not in tied:
            yield [lines[at]], False
            at += 1
            continue
        row = lines[at : _row_end(at, tied)]
        is_code = has_code and all(phrase.face.is_fixed for line in row for phrase in line)
        if is_code or _has_grid(row) or not any(map(_has_cells, [*row, side_by_side(row)])):
            yield row, False
            at += len(row)
        elif blocks := _blocks_of(row):
            yield [[phrase] for block in blocks for phrase in block], False
            at += len(row)
        else:
            yield (run := _table_from(lines, at, tied)), True
            at += len(run)


def bands_of(lines: list[Line]) -> list[list[Line]]:
    """The lines in groups that the file's order shows to hold whole cells."""
    tied = tied_lines(lines)
    return [lines[at : _row_end(at, tied)] for at in range(len(lines)) if at not in tied]


def _row_end(first: int, tied: set[int]) -> int:
    return next(at for at in count(first + 1) if at not in tied)


def side_by_side(row: list[Line]) -> Line:
    """A row of several lines as one line, with the widest phrase of each cell."""
    if len(row) == 1:
        return row[0]
    cells: Line = []
    for phrase in sorted(chain(*row), key=lambda p: p.left - p.right):
        if not any(p.left < phrase.right and phrase.left < p.right for p in cells):
            cells.append(phrase)
    return sorted(cells, key=lambda phrase: phrase.left)


def _blocks_of(row: list[Line]) -> list[Stack]:
    """Blocks that only stand side by side, as the addresses and the dates of an invoice do."""
    if len(row) < 3:
        return []
    stacks = stacks_of(row)
    has_labels = any(len(s) > 1 and all(LABELLED.match(p.text) for p in s) for s in stacks)
    are_titled = all(
        len(s) > 1 and (s[0].face.is_bold > s[1].face.is_bold or s[0].text.endswith(":"))
        for s in stacks
    )
    are_uneven = len(set(map(len, stacks))) > 1
    is_all_stacked = min(map(len, stacks)) > 1
    return stacks if (has_labels and is_all_stacked) or (are_titled and are_uneven) else []


def _has_grid(lines: list[Line]) -> bool:
    return any(phrase.grid for phrase in chain(*lines))


def _has_cells(line: Line) -> bool:
    """Not so a line whose only gap follows its bullet or number."""
    if len(line) < 2:
        return False
    first, second = line[:2]
    if len(line) == 2 and _CLAUSE.fullmatch(first.text) and not is_figure(second.text):
        return False
    if len(line) > 2 or second.left - first.right > 4 * second.face.size:
        return True
    is_heading = first.face.is_bold and second.face.is_bold and first.text.isdecimal()
    is_note = first.text.isdecimal() and first.face.size < 0.9 * second.face.size
    is_bullet = len(first.text) == 1 and second.left - first.right < WIDE_GAP * second.face.size
    is_marker = MARKER.fullmatch(first.text) or _SECTION.fullmatch(first.text)
    return not (is_heading or is_note or is_bullet or is_marker)


def _table_from(lines: list[Line], first: int, tied: set[int]) -> list[Line]:
    """Lines by themselves at the end are left out, unless they are the rest of a cell."""
    at = _row_end(first, tied)
    table = lines[first:at]
    rows = [side_by_side(table)]
    columns, end = Columns(rows), len(table)
    gaps: list[float] = []
    is_form = rows[0][0].text.endswith(":")
    while at < len(lines):
        row = [columns.parted(line) for line in lines[at : _row_end(at, tied)]]
        line, gap = side_by_side(row), step(table[-1], row[0])
        if gap > MAX_ROW_STEP or _has_grid(row):
            break
        is_apart = bool(gaps) and gap > WRAP_STEP and gap > 1.4 * median(gaps[-8:])
        gaps.append(gap)
        if len(line) == 1:
            is_wrapped = line[0].text[0].islower() or columns.under(line[0])[:1] != [0]
            is_too_many = len(table) - end >= MAX_LONE_LINES
            if is_too_many or (is_form and not is_wrapped):
                break
            if not _may_lie_within(line, table, columns, is_apart):
                break
            if end == len(table) and gap < WRAP_STEP and is_wrapped:
                end += len(row)
        elif not (_fits(line, columns, is_apart) if len(rows) > 1 else _agree(rows[0], line)):
            break
        else:
            rows.append(line)
            end = len(table) + len(row)
            if len(line) > len(columns.spans) or len(rows) == 2:
                columns = Columns(rows[::-1])
            columns.add(line)
        table += row
        at += len(row)
    return table[:end]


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
