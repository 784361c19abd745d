"""The order of reading: a page's lines, cut into the columns that stand side by side.

Columns of text and the columns of a table both leave a gutter. In text, sentences run on from line
to line; in a table, the cells of a row begin together.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import compress, pairwise
from statistics import median

from services.indexer.formats.pdf.shapes import Line, Phrase, Rule, joined, step
from services.indexer.formats.pdf.stacks import MAX_CELL_LINES, are_level, stacks_of

MIN_COLUMN_WIDTH = 70
MAX_GUTTERS = 8
MAX_DEPTH = 12
# In ems: a band this high, with nothing in it, ends the columns above it.
BAND = 3.6

_STOP = re.compile(r"\w{4}[.!?] \w")


def regions_of(lines: list[Line], rules: Sequence[Rule], depth: int = 0) -> Iterator[list[Line]]:
    for gutter in _gutters(lines) if depth < MAX_DEPTH else ():
        for first, last in _stretches(lines, gutter):
            left, right = _sides(lines[first:last], gutter)
            if _are_columns(left, right, gutter, rules):
                for part in (lines[:first], left, right, lines[last:]):
                    yield from regions_of(part, rules, depth + 1)
                return
    if lines:
        yield lines


def _gutters(lines: list[Line]) -> list[float]:
    """Just before where several lines begin, from the left."""
    edge = min((line[0].left for line in lines), default=0) + MIN_COLUMN_WIDTH
    starts = Counter(round(p.left / 2) for line in lines for p in line if p.left > edge)
    if lines and len(lines[0]) > 1 and lines[0][-1].order > lines[-1][0].order:
        # The last column may hold a single line.
        starts[round(lines[0][-1].left / 2)] += 1
    return sorted(2 * at - 2 for at, count in starts.most_common(MAX_GUTTERS) if count > 1)


def _stretches(lines: list[Line], gutter: float) -> Iterator[tuple[int, int]]:
    """Runs of lines that leave the gutter clear."""
    first = 0
    for number, line in enumerate([*lines, []]):
        is_across = not line or any(p.left < gutter < p.right for p in line)
        if is_across or (number > first and step(lines[number - 1], line) > BAND):
            last = number
            if is_across and line:
                # A heading, or the start of what follows, may be too short to cross the gutter.
                ends = (n for n in range(number, first, -1) if lines[n - 1][-1].left > gutter)
                last = next(ends, first)
                while first < last < number and step(lines[last - 1], lines[last]) < 1.6:
                    last += 1
            if last - first > 1:
                yield first, last
            first = number + is_across


def _sides(lines: list[Line], gutter: float) -> tuple[list[Line], list[Line]]:
    left = ([phrase for phrase in line if phrase.left < gutter] for line in lines)
    right = ([phrase for phrase in line if phrase.left >= gutter] for line in lines)
    return list(filter(None, left)), list(filter(None, right))


def _are_columns(left: list[Line], right: list[Line], gutter: float, rules: Sequence[Rule]) -> bool:
    if len(left) > 2 and len(right) == 1 and right[0][0].order > left[-1][-1].order:
        return _is_running([joined(line) for line in left], len(left))
    if len(left) < 2 or len(right) < 2:
        return False
    if _is_list(left) and _is_list(right) and not _is_stored_by_cell(left, right, gutter):
        return True
    near = [line[0] for line in right if line[0].left < gutter + 3 * line[0].face.size]
    is_text = (
        _is_running([joined(line) for line in left if len(line) < 3], len(left)),
        _is_running(near, len(near)),
    )
    stored = sorted(
        (p.order, side)
        for side, lines in enumerate((left, right))
        for line in lines
        for p in line
        if p.order >= 0
    )
    turns = sum(a[1] != b[1] for a, b in pairwise(stored))
    if turns > 2 and _is_stored_by_cell(left, right, gutter):
        return False
    if turns <= 2 + len(stored) // 25 and turns < min(len(left), len(right)):
        # Stored one after the other. So are a few tables, whose rows then stand level.
        bases = {round(line[0].base) for line in left}
        level = sum(round(line[0].base) in bases for line in right)
        is_boxed = level < 0.5 * min(len(left), len(right)) or _are_labelled(left, right)
        if turns == 1:
            return is_boxed or any(is_text) or (_has_sentences(left) and _has_sentences(right))
        return all(is_text) or (any(is_text) and len(left) > 4)
    if not all(is_text):
        return _are_labelled(left, right)
    top, bottom = left[0][0].base, left[-1][0].base
    crossing = [
        r for r in rules if top < r.at < bottom and r.start < gutter - 30 < gutter + 30 < r.end
    ]
    return len(crossing) < 2 and not _begin_together(left, right)


def _has_sentences(lines: list[Line]) -> bool:
    """Whether one ends within a line, or some end at a line's end and some go on past it."""
    texts = [line[0].text for line in lines]
    has_end = any(text.endswith(".") and " " in text for text in texts)
    goes_on = any(not text.endswith(".") and text.count(" ") > 2 for text in texts[:-1])
    return any(map(_STOP.search, texts)) or (has_end and goes_on)


def _is_list(lines: list[Line]) -> bool:
    """Bullets from the top, but for a title, with no cells beside them."""
    bulleted = [line[0].text[:1] == "•" for line in lines]
    has_cells = any(len(line) > 1 + (line[0].text == "•") for line in lines)
    return any(bulleted[:2]) and sum(bulleted) > 1 and not has_cells


def _is_stored_by_cell(left: list[Line], right: list[Line], gutter: float) -> bool:
    """Whether a few lines on the left are followed, time after time, by a few level with them."""
    stacks = stacks_of(left + right)
    pairs = [(a, b) for a, b in pairwise(stacks) if a[0].left < gutter <= b[0].left]
    are_cells = all(
        are_level(a, b) and len(a) <= MAX_CELL_LINES // 2 and not b[0].text[0].islower()
        for a, b in pairs
    )
    return len(pairs) > 1 and are_cells and any(len(a) > 1 for a, _ in pairs)


def _is_running(phrases: Sequence[Phrase], count: int) -> bool:
    """Whether most lines are full, and sentences run on across their ends."""
    if len(phrases) < 2 or 2 * len(phrases) < count:
        return False
    widths = sorted(phrase.right - phrase.left for phrase in phrases)
    width = widths[len(widths) * 4 // 5]
    full = [p.right - p.left > 0.72 * width and p.text.count(" ") > 1 for p in phrases[:-1]]
    runs_on = sum(
        is_full and following.text[:1].islower() and not following.face.is_fixed
        for is_full, following in zip(full, phrases[1:], strict=True)
    )
    has_stops = any(". " in p.text or ", " in p.text or p.text.endswith(".") for p in phrases)
    # Text that is full of names, or is in German, seldom begins a line with a small letter.
    stops_within = sum(bool(_STOP.search(phrase.text)) for phrase in phrases)
    stops_at_ends = sum(phrase.text.endswith(".") for phrase in compress(phrases, full))
    flows = runs_on >= 0.25 * len(full) or stops_within > max(stops_at_ends, 0.15 * len(full))
    return width > MIN_COLUMN_WIDTH and has_stops and sum(full) >= 0.4 * len(full) and flows


def _are_labelled(left: list[Line], right: list[Line]) -> bool:
    """Two blocks that each begin with a label, as "Bill to:" and "Ship to:" do."""
    return all(
        all(len(line) == 1 for line in side)
        and side[0][0].text.endswith(":")
        and not side[1][0].text.endswith(":")
        for side in (left, right)
    )


def _begin_together(left: list[Line], right: list[Line]) -> bool:
    starts = _starts(left), _starts(right)
    together = len(starts[0] & starts[1])
    return together >= 2 and together >= 0.8 * max(map(len, starts))


def _starts(lines: list[Line]) -> set[int]:
    """The baselines of the lines that follow a gap."""
    usual = median(sorted(step(*pair) for pair in pairwise(lines))[: len(lines) // 2])
    return {round(b[0].base) for a, b in pairwise(lines) if step(a, b) > 1.2 * usual}
