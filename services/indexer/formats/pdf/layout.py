"""From the lines of printed pages to a document's pieces."""

import re
from collections.abc import Iterator, Sequence

from services.indexer.formats.pdf.aligned_tables import runs_of
from services.indexer.formats.pdf.columns import regions_of
from services.indexer.formats.pdf.contents import drop_contents
from services.indexer.formats.pdf.hyphens import known_words
from services.indexer.formats.pdf.kinds import Kinds, body_face
from services.indexer.formats.pdf.margins import drop_running_lines
from services.indexer.formats.pdf.paragraphs import Paragraph, paragraphs_of, runs_on
from services.indexer.formats.pdf.ruled_tables import box_in_tables
from services.indexer.formats.pdf.shapes import Line, Page, Phrase, joined
from services.indexer.formats.pdf.table_columns import columns_of
from services.indexer.formats.pdf.table_rows import grid_of
from services.indexer.formats.pdf.tables import Table
from services.indexer.formats.pieces import PAGE_END, Piece

# So many notes, captions and labels may stand between the two halves of a paragraph.
MAX_INTERRUPTIONS = 12
# A page whose text ends above this share of its height was ended on purpose.
FILLED = 0.55

_CONTINUED = re.compile(r"continued|\bcont(?:'?d|\.)", re.IGNORECASE)

_Part = Paragraph | Table


class Layout:
    """`doubts` are remarks for the user about tables, each with its page, from 1."""

    def __init__(self, pages: Sequence[Page]) -> None:
        drop_running_lines(pages)
        drop_contents(pages)
        self.doubts: list[tuple[str, int]] = []
        self._count = len(pages)
        self._body = body_face(pages)
        self._has_code = not self._body.is_fixed
        self._known = known_words(p.text for page in pages for line in page.lines for p in line)
        self._parts: list[_Part] = []
        for number, page in enumerate(pages):
            has_room = not page.lines or page.lines[-1][0].base < FILLED * page.height
            box_in_tables(page, self._known)
            for region in regions_of(page.lines, page.drawing.level):
                if parts := list(self._parts_of(region, page, number)):
                    self._add(parts)
            if has_room and self._parts and isinstance(last := self._parts[-1], Table):
                last.has_room = True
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
        before = self._table_before()
        if before and before.page == number - 1:
            lines = before.take_rest_of_row(lines, self._known)
        text: list[Phrase] = []
        for found in self._tables_and_lines(lines, page, number, before):
            if isinstance(found, Table):
                yield from paragraphs_of(text, number, width, self._has_code)
                yield found
                text = []
            else:
                text.append(found)
        yield from paragraphs_of(text, number, width, self._has_code)

    def _tables_and_lines(
        self, lines: list[Line], page: Page, number: int, before: Table | None
    ) -> Iterator[Table | Phrase]:
        for run, may_be_table in runs_of(lines, self._has_code):
            columns = None
            if may_be_table:
                is_last = run[-1][-1] is page.lines[-1][-1]
                columns, doubt = columns_of(run, before.columns if before else None, is_last)
                if doubt:
                    self.doubts.append((doubt, number + 1))
            if columns:
                yield Table(grid_of(run, columns, page.drawing.level, self._known), number, columns)
            else:
                for line in run:
                    yield from (Table(phrase.grid, number) for phrase in line if phrase.grid)
                    if words := [phrase for phrase in line if not phrase.grid]:
                        yield joined(words)
            if columns or not _CONTINUED.search(run[0][0].text):
                before = None

    def _table_before(self) -> Table | None:
        """The one that ended the last column or page, perhaps above a note."""
        for part in reversed(self._parts[-2:]):
            if isinstance(part, Table):
                return part
            if not self._is_aside(part):
                break
        return None

    def _add(self, parts: list[_Part]) -> None:
        """The parts of a column, whose first may be the rest of what ended the column before."""
        before = [p for p in self._parts[-MAX_INTERRUPTIONS:] if p.last_page >= parts[0].page - 1]
        first = parts[0]
        is_caption = isinstance(first, Paragraph) and _CONTINUED.search(first.lines[0].text)
        if is_caption and len(parts) > 1 and isinstance(parts[1], Table):
            first = parts[1]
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
        opening = rest.lines[0]
        is_mid_sentence = opening.text[0].islower()
        is_blocked = False
        for part in reversed(before):
            if isinstance(part, Table):
                continue
            is_alike = part.lines[0].face.is_fixed == opening.face.is_fixed
            # Text that flows round a box is stored without a break.
            is_same_page = part.page == rest.page
            is_stored_next = is_same_page and part.lines[-1].order + 1 == opening.order
            is_stored_earlier = is_same_page and rest.lines[-1].order < part.lines[0].order
            may_join = is_stored_next or not (
                is_blocked or (is_stored_earlier and not is_mid_sentence)
            )
            if is_alike and may_join and runs_on(part, rest):
                is_on_one_page = part.page == before[-1].last_page
                return part if part is before[-1] or (is_on_one_page and is_mid_sentence) else None
            is_blocked = is_blocked or not self._is_aside(part)
        return None

    def _is_aside(self, part: _Part) -> bool:
        """A note, a caption or a page's number."""
        if isinstance(part, Table):
            return False
        line = part.lines[0]
        return line.face.size < 0.95 * self._body.size or (
            len(part.lines) == 1 and len(line.text) < 15
        )
