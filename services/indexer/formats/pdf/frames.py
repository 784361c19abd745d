"""Turning PDF's coordinates into those of the page as it is read."""

from typing import NamedTuple

from services.indexer.formats.pdf.shapes import Box


class Frame(NamedTuple):
    """The page's edges in PDF's terms, and the quarter turns to the left that its text has."""

    left: float
    bottom: float
    right: float
    top: float
    turns: int = 0

    @property
    def height(self) -> float:
        return max(1.0, self.right - self.left if self.turns % 2 else self.top - self.bottom)

    @property
    def area(self) -> float:
        return max(1.0, (self.right - self.left) * (self.top - self.bottom))

    def point(self, x: float, y: float) -> tuple[float, float]:
        match self.turns:
            case 0:
                return x - self.left, self.top - y
            case 1:
                return y - self.bottom, x - self.left
            case 2:
                return self.right - x, y - self.bottom
            case _:
                return self.top - y, self.right - x

    def box(self, left: float, bottom: float, right: float, top: float) -> Box:
        (x1, y1), (x2, y2) = self.point(left, bottom), self.point(right, top)
        return Box(min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2))
