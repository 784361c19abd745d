"""Tables whose rules box their cells in."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from services.indexer.formats.grids.cells import GridCell, GridRow, distinct, is_figure
from services.indexer.formats.pdf.drawings import TOLERANCE
from services.indexer.formats.pdf.hyphens import running_text
from services.indexer.formats.pdf.phrases import lines_of
from services.indexer.formats.pdf.shapes import Drawing, Line, Page, Phrase, Rule, text_of

MAX_RULES = 600


def box_in_tables(page: Page, known: set[str]) -> None:
    """Each such table becomes a single phrase, with a grid. It takes in headings set on end."""
    drawing = page.drawing
    if not drawing.upright or len(drawing.level) + len(drawing.upright) > MAX_RULES:
        return
    for level, upright in _lattices(drawing):
        xs, ys = _edges(upright, level), _edges(level, upright)
        if len(xs) < 3 or len(ys) < 2:
            continue
        phrases = [phrase for line in page.lines for phrase in line]
        inside = [
            p for p in phrases + page.asides if xs[0] < _x(p) < xs[-1] and ys[0] < _y(p) < ys[-1]
        ]
        if any(p.grid for p in inside) or not (
            grid := _grid(inside, xs, ys, level, upright, known)
        ):
            continue
        taken = set(inside)
        first = min((p for p in phrases if p in taken), key=_y, default=inside[0])
        table = Phrase("", xs[0], xs[-1], first.base, first.face, first.order, grid=grid)
        page.lines = lines_of([table, *(p for p in phrases if p not in taken)])
        page.asides = [aside for aside in page.asides if aside not in taken]


def _x(phrase: Phrase) -> float:
    return (phrase.left + phrase.right) / 2


def _y(phrase: Phrase) -> float:
    return phrase.base - phrase.face.size / 3


def _lattices(drawing: Drawing) -> Iterator[tuple[list[Rule], list[Rule]]]:
    """The sets of rules that touch each other."""
    groups: list[tuple[set[Rule], list[Rule]]] = []
    for post in drawing.upright:
        crossed = {
            rule for rule in drawing.level if _reaches(rule, post.at) and _reaches(post, rule.at)
        }
        posts = [post]
        for group in [group for group in groups if not crossed.isdisjoint(group[0])]:
            groups.remove(group)
            crossed |= group[0]
            posts += group[1]
        groups.append((crossed, posts))
    return ((sorted(level), sorted(posts)) for level, posts in groups if len(level) > 1)


def _reaches(rule: Rule, at: float) -> bool:
    return rule.start - TOLERANCE <= at <= rule.end + TOLERANCE


def _edges(rules: Sequence[Rule], others: Sequence[Rule]) -> list[float]:
    """Where the rules lie. A table with open sides ends where the other rules do."""
    ends = min(rule.start for rule in others), max(rule.end for rule in others)
    edges: list[float] = []
    for at in sorted([*ends, *(rule.at for rule in rules)]):
        if not edges or at - edges[-1] > 2 * TOLERANCE:
            edges.append(at)
    return edges


def _lying_at(edges: list[float], rules: Iterable[Rule]) -> dict[int, list[Rule]]:
    found = defaultdict(list)
    for rule in rules:
        found[bisect_right(edges, rule.at) - 1].append(rule)
    return found


def _grid(
    phrases: list[Phrase],
    xs: list[float],
    ys: list[float],
    level: list[Rule],
    upright: list[Rule],
    known: set[str],
) -> list[GridRow] | None:
    """None if the rules do not part the rows and columns, as in a frame or a chart."""
    floors, walls = _lying_at(ys, level), _lying_at(xs, upright)
    grid: list[GridRow] = []
    for number, (top, bottom) in enumerate(pairwise(ys)):
        row: GridRow = []
        grid.append(row)
        for column, (left, right) in enumerate(pairwise(xs)):
            if column and not any(r.start < (top + bottom) / 2 < r.end for r in walls[column]):
                row.append(row[-1])
            elif number and not any(r.start < (left + right) / 2 < r.end for r in floors[number]):
                row.append(grid[number - 1][column])
            else:
                row.append(GridCell())
    held: dict[GridCell, list[Phrase]] = defaultdict(list)
    for phrase in phrases:
        held[grid[bisect_right(ys, _y(phrase)) - 1][bisect_right(xs, _x(phrase)) - 1]].append(
            phrase
        )
    lines = {cell: lines_of(found) for cell, found in held.items()}
    for cell, own in lines.items():
        cell.text = running_text(list(map(text_of, own)), known)
        cell.is_bold = all(phrase.face.is_bold for phrase in held[cell])
    rows = [[lines[cell] for cell in distinct(row)] for row in grid]
    full = [row for row in rows if len(row) > 1]
    is_sparse = len(lines) < 0.25 * len({cell for row in grid for cell in row})
    if not full or is_sparse or any(map(_has_columns, lines.values())):
        return None
    return None if any(_has_rows(row, len(full)) for row in full) else grid


def _has_columns(cell: list[Line]) -> bool:
    starts = [round(line[-1].left) for line in cell if len(line) > 1 and len(line[0].text) > 3]
    ends = [round(line[-1].right) for line in cell if len(line) > 1 and is_figure(line[-1].text)]
    return len(set(starts)) < len(starts) or len(set(ends)) < len(ends) - 1


def _has_rows(cells: list[list[Line]], bands: int) -> bool:
    """Whether several rows stand between two rules."""
    if len(cells[0]) < 2:
        return False
    if any(
        sum(is_figure(text_of(line)) for line in cell) >= max(2, len(cells[0]) - 1)
        for cell in cells[1:]
    ):
        return True
    begin_anew = all(not line[0].text[0].islower() for cell in cells for line in cell)
    return bands < 3 and len(cells[0]) > 2 and (begin_anew or len(set(map(len, cells))) == 1)
