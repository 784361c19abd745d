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


def with_justified_lines(phrases: list[Phrase], slack: float = 0.15) -> list[Phrase]:
    """In a narrow column, a justified line may have spaces as wide as the gaps of a table.

    Its spaces are all alike, and it ends where the line stored before or after it does, give or
    take `slack` ems.
    """
    lines: list[Line] = []
    for phrase in phrases:
        if lines and _follows(phrase, lines[-1][-1]):
            lines[-1].append(phrase)
        else:
            lines.append([phrase])
    loose = [at for at, line in enumerate(lines) if len(line) > 1 and _is_stretched(line, slack)]
    # A line that was joined is evidence for its neighbours, so this goes down the page and up.
    for at in (*loose, *reversed(loose)):
        if len(lines[at]) == 1:
            continue
        neighbours = lines[max(0, at - 1) : at] + lines[at + 1 : at + 2]
        is_flush = any(_vouches(other, lines[at], slack) for other in neighbours)
        if is_flush or (at + 1 < len(lines) and _runs_into(lines[at], lines[at + 1][0])):
            lines[at] = [joined(lines[at])]
    return renumbered(lines)


def renumbered(lines: Sequence[Line]) -> list[Phrase]:
    """Their phrases, numbered afresh."""
    phrases = [phrase for line in lines for phrase in line]
    for order, phrase in enumerate(phrases):
        phrase.order = order
    return phrases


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


def _is_stretched(line: Line, slack: float) -> bool:
    gaps = [following.left - phrase.right for phrase, following in pairwise(line)]
    gaps += (right - left for phrase in line for _, left, right in phrase.seams)
    has_plain_space = any(phrase.text.count(" ") > len(phrase.seams) for phrase in line)
    is_even = max(gaps) - min(gaps) < 2 * slack * line[0].face.size
    return is_even and not has_plain_space and any(p.text[0].isalpha() for p in line)


def _vouches(other: Line, line: Line, slack: float) -> bool:
    """Whether a neighbour shows that the line is justified text, by having the same edges.

    A neighbour that is stretched too counts only if the words of the two are not in columns.
    """
    if len(other) > 1:
        size = line[0].face.size
        is_in_columns = any(
            min(abs(a.left - b.left), abs(a.left + a.right - b.left - b.right) / 2) < slack * size
            for a in line[1:-1]
            for b in other[1:-1]
        )
        if is_in_columns or len(other) == len(line) or not _is_stretched(other, slack):
            return False
    return _is_flush(line, joined(other), slack)


def _runs_into(line: Line, following: Phrase) -> bool:
    """Whether the short last line of its paragraph follows, and covers the first of its gaps."""
    size = following.face.size
    is_next = 0.5 * size < following.base - line[0].base < 2.2 * size
    is_within = abs(following.left - line[0].left) < 1 and following.right < line[-1].right
    is_sentence = following.text[0].islower() and any(p.text[0].islower() for p in line)
    return is_next and is_within and is_sentence and following.right > line[1].left


def _is_flush(line: Line, other: Phrase, slack: float) -> bool:
    size = other.face.size
    words = [*other.text.split(), *(phrase.text for phrase in line)]
    return (
        " " in other.text
        and any(word[0].islower() for word in words)
        and abs(line[-1].right - other.right) < slack * size
        and abs(line[0].left - other.left) < MAX_INDENT * size
        and 0.5 * size < abs(line[0].base - other.base) < 2.2 * size
    )
