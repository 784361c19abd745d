"""Putting together what stands apart on a line but is read as one."""

from collections.abc import Sequence
from itertools import pairwise

from services.indexer.formats.grids.cells import is_figure
from services.indexer.formats.pdf.shapes import Box, Line, Phrase, joined

# In ems.
MAX_STRETCHED_SPACE = 6
MAX_INDENT = 4
MAX_BULLET_GAP = 2

_CURRENCIES = frozenset("$£€¥")


def with_justified_lines(phrases: list[Phrase]) -> list[Phrase]:
    """In a narrow column, a justified line may have spaces as wide as the gaps of a table.

    Its spaces are all alike, and it ends where the line stored before or after it does.
    """
    lines: list[Line] = []
    for phrase in phrases:
        if lines and _follows(phrase, lines[-1][-1]):
            lines[-1].append(phrase)
        else:
            lines.append([phrase])
    loose = [at for at, line in enumerate(lines) if len(line) > 1 and _is_stretched(line)]
    # Each line that is joined vouches for the next, so this goes down the page and up again.
    for at in (*loose, *reversed(loose)):
        neighbours = lines[max(0, at - 1) : at] + lines[at + 1 : at + 2]
        if any(len(other) == 1 and _is_flush(lines[at], other[0]) for other in neighbours):
            lines[at] = [joined(lines[at])]
    return [phrase for line in lines for phrase in line]


def with_currencies(phrases: list[Phrase]) -> list[Phrase]:
    """Accounts set the sign at the left of the column, far from its amount."""
    signs = set()
    for sign, amount in pairwise(phrases):
        is_beside = abs(sign.base - amount.base) < 1 and sign.right < amount.left
        if sign.text in _CURRENCIES and is_beside and is_figure(amount.text):
            amount.text, amount.seams = sign.text + amount.text, []
            signs.add(sign)
    return [phrase for phrase in phrases if phrase not in signs]


def add_bullets(phrases: Sequence[Phrase], dots: Sequence[Box]) -> None:
    """Browsers draw a list's bullets as shapes."""
    for dot in dots:
        height = (dot.top + dot.bottom) / 2
        level = [p for p in phrases if 0.1 < (p.base - height) / p.face.size < 0.6]
        after = min((p for p in level if p.right > dot.left), key=lambda p: p.left, default=None)
        if after is None or after.text[0] in "•☐☒" or not any(map(str.isalpha, after.text)):
            continue
        if 0.2 < (after.left - dot.right) / after.face.size < MAX_BULLET_GAP:
            after.text, after.left, after.seams = f"• {after.text}", dot.left, []


def _follows(phrase: Phrase, before: Phrase) -> bool:
    gap = (phrase.left - before.right) / phrase.face.size
    return abs(phrase.base - before.base) < 1 and 0 < gap < MAX_STRETCHED_SPACE


def _is_stretched(line: Line) -> bool:
    gaps = [following.left - phrase.right for phrase, following in pairwise(line)]
    gaps += (right - left for phrase in line for _, left, right in phrase.seams)
    has_plain_space = any(phrase.text.count(" ") > len(phrase.seams) for phrase in line)
    is_even = max(gaps) - min(gaps) < 0.25 * line[0].face.size
    return is_even and not has_plain_space and any(p.text[0].isalpha() for p in line)


def _is_flush(line: Line, other: Phrase) -> bool:
    size = other.face.size
    return (
        " " in other.text
        and abs(line[-1].right - other.right) < 0.15 * size
        and abs(line[0].left - other.left) < MAX_INDENT * size
        and 0.5 * size < abs(line[0].base - other.base) < 2.2 * size
    )
