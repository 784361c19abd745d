"""From the lines of printed pages to a document's pieces."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from services.indexer.formats.grids.cells import is_figure, is_name
from services.indexer.formats.pdf.aligned_tables import runs_of
from services.indexer.formats.pdf.alignment import Columns
from services.indexer.formats.pdf.columns import regions_of
from services.indexer.formats.pdf.hyphens import known_words
from services.indexer.formats.pdf.kinds import Kinds, body_face
from services.indexer.formats.pdf.margins import drop_contents, drop_running_lines
from services.indexer.formats.pdf.paragraphs import LABELLED, Paragraph, paragraphs_of, runs_on
from services.indexer.formats.pdf.ruled_tables import box_in_tables
from services.indexer.formats.pdf.shapes import Line, Page, joined
from services.indexer.formats.pdf.table_rows import grid_of
from services.indexer.formats.pdf.tables import Table
from services.indexer.formats.pieces import PAGE_END, Piece

# So many notes, captions and labels may stand between the two halves of a paragraph.
MAX_INTERRUPTIONS = 12
MAX_TABLE_COLUMNS = 60

_Part = Paragraph | Table


class Layout:
    """`doubtful` are the pages, from 1, with a table whose columns are not clear."""

    def __init__(self, pages: Sequence[Page]) -> None:
        drop_running_lines(pages)
        drop_contents(pages)
        self.doubtful: list[int] = []
        self._count = len(pages)
        self._body = body_face(pages)
        self._known = known_words(p.text for page in pages for line in page.lines for p in line)
        self._parts: list[_Part] = []
        for number, page in enumerate(pages):
            box_in_tables(page, self._known)
            for region in regions_of(page.lines, page.drawing.level):
                self._add(list(self._parts_of(region, page, number)))
        self._asides = [[aside.text for aside in page.asides] for page in pages]

    def pieces(self) -> list[Piece]:
        """Every page, even a blank one, has its end."""
        paragraphs = (part for part in self._parts if isinstance(part, Paragraph))
        kinds = Kinds(paragraphs, self._body, self._known)
        pieces: list[Piece] = []
        page, seen = 0, set[str]()
        for part in [*self._parts, None]:
            while page < (part.page if part else self._count):
                pieces.append(PAGE_END)
                page += 1
            if part is None:
                break
            # A watermark is on every page.
            asides = [text for text in self._asides[page] if text not in seen and len(text) > 2]
            seen.update(asides)
            pieces += (Piece("paragraph", text) for text in dict.fromkeys(asides))
            pieces += part.pieces() if isinstance(part, Table) else [kinds.piece(part)]
            page = part.last_page
        return pieces

    def _parts_of(self, lines: list[Line], page: Page, number: int) -> Iterator[_Part]:
        width = max(line[-1].right for line in lines) - min(line[0].left for line in lines)
        has_code = not self._body.is_fixed
        found: list[Line | Table] = []
        for run, may_be_table in runs_of(lines, has_code):
            if may_be_table and (table := self._table(run, page, number, is_first=not found)):
                found.append(table)
                continue
            for line in run:
                found += (Table(phrase.grid, number) for phrase in line if phrase.grid)
                found += filter(None, [[phrase for phrase in line if not phrase.grid]])
        for is_table, group in groupby(found, lambda each: isinstance(each, Table)):
            together = list(group)
            yield from (each for each in together if isinstance(each, Table))
            if not is_table:
                text = [joined(each) for each in together if isinstance(each, list)]
                yield from paragraphs_of(text, number, width, has_code)

    def _table(self, lines: list[Line], page: Page, number: int, is_first: bool) -> Table | None:
        rows = [line for line in lines if len(line) > 1]
        if max(map(len, rows)) > MAX_TABLE_COLUMNS:
            self.doubtful.append(number + 1)
            return None
        columns = Columns(rows)
        before = self._parts[-1] if self._parts and is_first else None
        if isinstance(before, Table) and before.columns and before.columns.matches(columns):
            # What is left of a table for the next page may not fill all of its columns.
            columns = before.columns
        elif len(rows) == 1 and not _is_labelled(rows[0]):
            self.doubtful += [number + 1] * (sum(is_figure(p.text) for p in rows[0]) > 2)
            return None
        else:
            columns.unite(lines)
        misfits = sum(any(len(columns.under(p)) > 1 for p in line) for line in rows[1:])
        if len(rows) > 3 and (misfits > 0.3 * len(rows) or len(columns.spans) < 2):
            self.doubtful.append(number + 1)
            return None
        if len(columns.spans) < 2:
            return None
        return Table(grid_of(lines, columns, page.drawing.level, self._known), number, columns)

    def _add(self, parts: list[_Part]) -> None:
        """The parts of a column, whose first may be the rest of what ended the column before."""
        before = [p for p in self._parts[-MAX_INTERRUPTIONS:] if p.last_page >= parts[0].page - 1]
        first = parts[0]
        if (
            isinstance(first, Paragraph)
            and len(parts) > 1
            and "continued" in first.lines[0].text.lower()
        ):
            first = parts[1] if isinstance(parts[1], Table) else first
        if isinstance(first, Table):
            tables = [part for part in before[-2:] if isinstance(part, Table)]
            if tables and (tables[-1] is before[-1] or self._is_aside(before[-1])):
                first.go_on_from(tables[-1])
        elif start := self._start_of(first, before):
            # What stood between the halves is on the page of the first, so it goes before both.
            back = next(n for n, part in enumerate(reversed(self._parts), 1) if part is start)
            del self._parts[-back]
            start.page_starts += [len(start.lines)] * (first.page - start.last_page)
            start.lines += first.lines
            start.width, parts[0] = first.width, start
        self._parts += parts

    def _start_of(self, rest: Paragraph, before: list[_Part]) -> Paragraph | None:
        for part in reversed(before):
            is_last = part is before[-1]
            if (
                isinstance(part, Paragraph)
                and runs_on(part, rest)
                and part.lines[0].face.is_fixed == rest.lines[0].face.is_fixed
            ):
                is_on_one_page = part.page == before[-1].last_page
                return (
                    part
                    if is_last or (is_on_one_page and rest.lines[0].text[0].islower())
                    else None
                )
            if not (isinstance(part, Table) or self._is_aside(part)):
                return None
        return None

    def _is_aside(self, part: _Part) -> bool:
        """A note, a caption or a page's number."""
        if isinstance(part, Table):
            return False
        line = part.lines[0]
        return line.face.size < 0.95 * self._body.size or (
            len(part.lines) == 1 and len(line.text) < 15
        )


def _is_labelled(line: Line) -> bool:
    """Whether a line by itself is labels and their values, rather than text with a wide gap."""
    if all(LABELLED.match(phrase.text) for phrase in line):
        return True
    pairs = zip(line[::2], line[1::2], strict=False)
    return len(line) % 2 == 0 and all(
        is_name(label.text)
        and label.face.size < 1.3 * value.face.size
        and (
            label.text.endswith(":")
            or is_figure(value.text)
            or (label.face.is_bold and not value.face.is_bold)
        )
        for label, value in pairs
    )
