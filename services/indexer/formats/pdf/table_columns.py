"""Whether lines that have wide gaps are a table, and what its columns are."""

from itertools import chain, pairwise

from services.indexer.formats.grids.cells import is_figure, is_name
from services.indexer.formats.pdf import remarks
from services.indexer.formats.pdf.aligned_tables import bands_of, side_by_side
from services.indexer.formats.pdf.alignment import Columns
from services.indexer.formats.pdf.paragraphs import LABELLED
from services.indexer.formats.pdf.shapes import Line

MAX_COLUMNS = 60
MAX_MISFIT_SHARE = 0.3


def columns_of(
    lines: list[Line], before: Columns | None, ends_page: bool
) -> tuple[Columns | None, str]:
    """None if they are not a table; and a remark for the user, if there is a doubt.

    `before` are the columns of a table that the lines may continue.
    """
    bands = bands_of(lines)
    rows = [line for line in lines if len(line) > 1] or [side_by_side(lines)]
    if max(map(len, rows)) > MAX_COLUMNS:
        return None, remarks.UNCLEAR_TABLE
    columns = Columns(rows)
    for line in chain(*(band for band in bands if len(band) > 1)):
        columns.add(line)
    is_one_row = len(rows) == 1 and sum(len(side_by_side(band)) > 1 for band in bands) < 2
    if before and before.matches(columns):
        # What is left of a table for the next page may not fill all of its columns.
        columns = before
    elif is_one_row and not (_is_labelled(rows[0]) or (ends_page and _are_headings(rows[0]))):
        has_figures = sum(is_figure(phrase.text) for phrase in rows[0]) > 2
        return None, remarks.UNCLEAR_TABLE if has_figures else ""
    else:
        columns.unite([list(chain(*band)) for band in bands])
    across = [[p for p in line if len(columns.under(p)) > 1] for line in rows[1:]]
    is_single = len(columns.spans) < 2
    if len(rows) > 3 and (is_single or sum(map(bool, across)) > MAX_MISFIT_SHARE * len(rows)):
        return None, remarks.UNCLEAR_TABLE
    if is_single:
        return None, ""
    spanning = (phrase for phrase in chain(*across) if not phrase.face.is_bold)
    is_crowded = any(p.seams or any(map(str.isdigit, p.text)) for p in spanning)
    return columns, remarks.CROWDED_TABLE if is_crowded else ""


def _are_headings(line: Line) -> bool:
    return all(phrase.face.is_bold and is_name(phrase.text) for phrase in line)


def _is_labelled(line: Line) -> bool:
    """Whether a line by itself is labels and their values, rather than text with a wide gap."""
    others = [phrase for phrase in line if not LABELLED.match(phrase.text)]
    are_apart = all(b.left - a.right > 2 * a.face.size for a, b in pairwise(line))
    are_blank_fields = are_apart and all(is_name(phrase.text) for phrase in others)
    if not others or (len(others) < len(line) and are_blank_fields):
        return True
    if len(line) % 2:
        return False
    for label, value in zip(line[::2], line[1::2], strict=True):
        is_marked = label.text.endswith(":") or label.face.is_bold > value.face.is_bold
        is_title = label.face.size >= 1.3 * value.face.size
        if is_title or value.text.endswith(":") or not is_name(label.text):
            return False
        if not (is_marked or is_figure(value.text)):
            return False
    return True
