"""A passage as the index and the models see it, and the way back to its own text."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass

from shared.contracts.blocks import Span
from shared.contracts.excerpts import Passage


@dataclass(frozen=True)
class View:
    """The passage's text, with each row as "Name: bigint; Storage size: 8 bytes".

    `sentences` are the passage's own, one for one. Each of `copies` is a stretch of `text` that was
    copied from the passage, with where it began there. The rest, such as "Name: ", is never quoted.
    """

    text: str
    sentences: list[Span]
    copies: list[tuple[int, int, int]]

    def copy_at(self, position: int) -> int | None:
        """The number of the copy that holds this position of the view."""
        number = bisect_right(self.copies, position, key=lambda copy: copy[0]) - 1
        return number if number >= 0 and position < self.copies[number][1] else None

    def source(self, start: int, end: int) -> Span | None:
        """The same span in the passage's text; None unless it lies within one copy."""
        if (number := self.copy_at(start)) is None:
            return None
        first, last, origin = self.copies[number]
        return (origin + start - first, origin + end - first) if end <= last else None


def view_of(passage: Passage) -> View:
    text = passage.text
    rows = [block for block in passage.blocks if block.cells]
    if not rows:
        return View(text, passage.sentences, [(0, len(text), 0)])
    shown, copies, done = "", [], 0
    # Where each row ends in the passage, and how much longer the view is from there on.
    ends, shifts = [0], [0]
    for row in rows:
        copies.append((len(shown), len(shown) + row.start - done, done))
        shown += text[done : row.start]
        for number, (start, end, heading) in enumerate(row.cells):
            shown += _label(number, heading)
            copies.append((len(shown), len(shown) + end - start, start))
            shown += text[start:end]
        done = row.end
        ends.append(done)
        shifts.append(len(shown) - done)
    copies.append((len(shown), len(shown) + len(text) - done, done))

    def moved(position: int) -> int:
        return position + shifts[bisect_right(ends, position) - 1]

    sentences = [(moved(start), moved(end)) for start, end in passage.sentences]
    return View(shown + text[done:], sentences, [copy for copy in copies if copy[0] < copy[1]])


def row_text(cells: Iterable[tuple[str, str]]) -> str:
    """A row, from each cell's heading and value."""
    return "".join(_label(number, heading) + value for number, (heading, value) in enumerate(cells))


def _label(number: int, heading: str) -> str:
    return "; " * bool(number) + (heading and f"{heading}: ")
