"""The columns in which the phrases of several lines stand."""

from collections.abc import Sequence
from dataclasses import replace

from services.indexer.formats.pdf.shapes import Line, Phrase


class Columns:
    """`spans` has each column's left and right edge. A phrase across several changes none."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.spans: list[tuple[float, float]] = []
        for line in sorted(lines, key=len, reverse=True):
            self.add(line)

    def under(self, phrase: Phrase) -> list[int]:
        left, right = phrase.left + 1, phrase.right - 1
        return [n for n, (start, end) in enumerate(self.spans) if start < right and left < end]

    def add(self, line: Line) -> None:
        for phrase in line:
            if not (under := self.under(phrase)):
                self.spans = sorted([*self.spans, (phrase.left, phrase.right)])
            elif len(under) == 1:
                start, end = self.spans[under[0]]
                self.spans[under[0]] = min(start, phrase.left), max(end, phrase.right)

    def parted(self, line: Line) -> Line:
        """With the phrases that are two cells, set close, cut where the next column begins."""
        if not any(phrase.seams for phrase in line):
            return line
        parts: Line = []
        for phrase in line:
            under, done = self.under(phrase), 0
            starts = [self.spans[n][0] for n in under]
            ends = [self.spans[n][1] for n in under[:-1]]
            for at, right, left in phrase.seams:
                begins_cell = any(abs(left - start) < 1.5 for start in starts)
                if begins_cell or any(abs(right - end) < 1.5 for end in ends):
                    before, after = phrase.text[: at - done], phrase.text[at - done + 1 :]
                    parts.append(replace(phrase, text=before, right=right, seams=[]))
                    phrase, done = replace(phrase, text=after, left=left, seams=[]), at + 1
            parts.append(phrase)
        return parts

    def unite(self, lines: Sequence[Line]) -> None:
        """Two columns are one if no line fills both, as with figures right of their heading."""
        while len(self.spans) > 1:
            filled = [{u[0] for p in line if len(u := self.under(p)) == 1} for line in lines]
            gaps = [
                (self.spans[at + 1][0] - self.spans[at][1], at)
                for at in range(len(self.spans) - 1)
                if not any(at in own and at + 1 in own for own in filled)
            ]
            if not gaps:
                return
            _, at = min(gaps)
            self.spans[at : at + 2] = [(self.spans[at][0], self.spans[at + 1][1])]

    def matches(self, other: "Columns") -> bool:
        """Whether each of the other's columns lies under a different one of these."""
        found = [
            [n for n, (a, b) in enumerate(self.spans) if a < d and c < b] for c, d in other.spans
        ]
        return all(len(own) == 1 for own in found) and len({own[0] for own in found}) == len(found)
