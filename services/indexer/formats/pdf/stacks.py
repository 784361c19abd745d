"""What the order in which a file stores its text says about a table's cells.

Most programs write a table a cell at a time. The lines of a wrapped cell are then stored one after
the other, each under the last: a stack. The next cell of the row begins further up again.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from operator import attrgetter

from services.indexer.formats.grids.cells import is_figure
from services.indexer.formats.pdf.shapes import Line, Phrase

# In ems, from one baseline of a cell to the next. The second limit applies in mid-sentence.
MAX_LINE_STEP, MAX_OPEN_LINE_STEP = 1.65, 2.1
MAX_CELL_LINES = 30

Stack = list[Phrase]


def stacks_of(lines: Iterable[Line]) -> list[Stack]:
    """In the order in which they are stored."""
    stacks: list[Stack] = []
    for phrase in sorted((phrase for line in lines for phrase in line), key=attrgetter("order")):
        if stacks and _is_under(phrase, stacks[-1][-1]):
            stacks[-1].append(phrase)
        else:
            stacks.append([phrase])
    return stacks


def middle(stack: Stack) -> float:
    return (stack[0].base + stack[-1].base) / 2


def are_level(stack: Stack, other: Stack) -> bool:
    """At their tops or their middles, as the cells of a row are."""
    slack = 0.3 * stack[0].face.size
    return abs(stack[0].base - other[0].base) < slack or abs(middle(stack) - middle(other)) < slack


def tied_lines(lines: Sequence[Line]) -> set[int]:
    """The numbers of the lines that share a row of cells with the line above them."""
    numbers = {phrase: number for number, line in enumerate(lines) for phrase in line}
    tied: set[int] = set()
    for stack, following in pairwise(stacks_of(lines)):
        if not (_may_be_cell(stack) and _may_be_cell(following) and _is_beside(following, stack)):
            continue
        if are_level(stack, following):
            first = min(numbers[stack[0]], numbers[following[0]])
            last = max(numbers[stack[-1]], numbers[following[-1]])
        else:
            first, last = numbers[following[0]], numbers[stack[-1]]
        if last - first <= 2 * MAX_CELL_LINES:
            tied.update(range(first + 1, last + 1))
    return tied


def _is_under(phrase: Phrase, above: Phrase) -> bool:
    step = (phrase.base - above.base) / above.face.size
    overlaps = phrase.left < above.right and above.left < phrase.right
    is_heading = above.face.is_bold and above.face.size > 1.1 * phrase.face.size
    is_mid_sentence = phrase.text[:1].islower() and " " in above.text
    is_next = 0.5 < step < (MAX_OPEN_LINE_STEP if is_mid_sentence else MAX_LINE_STEP)
    return is_next and overlaps and not is_heading and phrase.order > above.order >= 0


def _may_be_cell(stack: Stack) -> bool:
    """Figures one above the other are a column of a table that is stored column by column."""
    if len(stack) > MAX_CELL_LINES or stack[0].order < 0 or any(phrase.grid for phrase in stack):
        return False
    return not any(is_figure(a.text) and is_figure(b.text) for a, b in pairwise(stack))


def _is_beside(following: Stack, stack: Stack) -> bool:
    is_right = min(phrase.left for phrase in following) > stack[-1].right
    is_near = following[-1].base > stack[0].base - 4 * stack[0].face.size
    return is_right and is_near and following[0].order - stack[-1].order <= 2
