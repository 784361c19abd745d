"""Going through an HTML tree in order, and writing out its blocks."""

import textwrap

from lxml import etree
from lxml.html import HtmlElement

from services.indexer.formats.decoding import one_line, tidy
from services.indexer.formats.html.anchors import Anchors
from services.indexer.formats.html.elements import BREAKING, HEADINGS, line_of, text_of
from services.indexer.formats.html.idioms import ADMONITION_TITLE
from services.indexer.formats.html.tables import rows_of
from services.indexer.formats.pieces import MAX_HEADING_CHARACTERS, MAX_INDENT, Piece

MAX_TERM_CHARACTERS = 1000

_TERMS = ("dt", "summary", "caption")
_LISTS = ("ul", "ol", "menu")
_BOLD = ("b", "strong")


def tree_pieces(tree: HtmlElement) -> list[Piece]:
    # Not by recursion, since old pages nest their tags deeper than Python's stack goes.
    walker, events = _Walker(), etree.iterwalk(tree, events=("start", "end"))
    for event, element in events:
        if event == "end":
            walker.leave(element)
        elif walker.enter(element):
            events.skip_subtree()
    walker.end_paragraph()
    return walker.pieces


class _Walker:
    def __init__(self) -> None:
        self.pieces: list[Piece] = []
        self._anchors = Anchors()
        self._words: list[str] = []
        self._open_bold, self._is_all_bold = 0, True
        # For each open list, the number of its next item, or None if it has bullets.
        self._lists: list[int | None] = []
        self._mark = ""
        # The elements that describe a term, and that the walk is now in.
        self._descriptions: list[HtmlElement] = []

    def enter(self, element: HtmlElement) -> bool:
        """True if all that is in the element has been written."""
        tag = element.tag
        if tag in BREAKING:
            self.end_paragraph()
        self._open_bold += tag in _BOLD
        if self._write_whole(element):
            self._anchors.clear()
            return True
        self._anchors.see(element)
        if tag in _LISTS:
            self._lists.append(_number(element, "start", 1) if tag == "ol" else None)
        elif tag == "li":
            self._mark = self._next_mark(element)
        elif tag == "dd":
            self._descriptions.append(element)
        self._take(element.text)
        return False

    def leave(self, element: HtmlElement) -> None:
        if element.tag in BREAKING:
            self.end_paragraph()
        self._open_bold -= element.tag in _BOLD
        if element.tag in _LISTS:
            self._lists.pop()
        elif element.tag == "li":
            self._mark = ""
        while self._descriptions and self._descriptions[-1] is element:
            self._descriptions.pop()
        self._take(element.tail)

    def end_paragraph(self) -> None:
        if not self._words:
            return
        words, is_bold = one_line("".join(self._words)), self._is_all_bold
        self._words, self._is_all_bold = [], True
        if not words:
            return
        level, depth = len(self._descriptions), min(len(self._lists), MAX_INDENT)
        if self._mark:
            indent = 2 * max(0, depth - 1)
            piece = Piece("item", words, level, mark=self._mark, indent=indent, is_bold=is_bold)
        else:
            # The colon keeps a note's title with the note.
            words += ":" if ADMONITION_TITLE.fullmatch(words) else ""
            piece = Piece("paragraph", words, level, indent=2 * depth, is_bold=is_bold)
        self._mark = ""
        self.pieces.append(piece)

    def _take(self, words: str | None) -> None:
        if words:
            self._words.append(words)
            if not words.isspace():
                self._is_all_bold = self._is_all_bold and self._open_bold > 0
                self._anchors.clear()

    def _next_mark(self, item: HtmlElement) -> str:
        if not self._lists or (number := self._lists[-1]) is None:
            return "- "
        number = _number(item, "value", number)
        self._lists[-1] = number + 1
        return f"{number}. "

    def _write_whole(self, element: HtmlElement) -> bool:
        tag, level = element.tag, len(self._descriptions)
        if tag in HEADINGS and 0 < len(words := line_of(element)) <= MAX_HEADING_CHARACTERS:
            self.pieces.append(Piece("heading", words, int(tag[1]), self._anchors.of(element)))
        elif tag in _TERMS and 0 < len(words := line_of(element)) <= MAX_TERM_CHARACTERS:
            self.pieces.append(Piece("term", words, level, self._anchors.of(element)))
            if tag != "dt":
                self._descriptions.append(element.getparent())
        elif tag == "pre" and (code := _code(element)):
            self.pieces.append(Piece("code", code, level))
        elif tag == "table" and (rows := rows_of(element)):
            self._write_table(element, rows)
        else:
            return False
        self._mark = ""
        return True

    def _write_table(self, table: HtmlElement, rows: list[Piece]) -> None:
        """A caption is a term above all the rows, and a label one above the rows that follow it."""
        level = outer = len(self._descriptions)
        self._anchors.see(table)
        for caption in table.iterchildren("caption"):
            if words := line_of(caption):
                self.pieces.append(Piece("term", words, outer, self._anchors.of(caption)))
                level = outer + 1
        self.pieces += (row._replace(level=level + row.level) for row in rows)


def _code(element: HtmlElement) -> str:
    lines = tidy(text_of(element, "\n")).replace("\xa0", " ").split("\n")
    return textwrap.dedent("\n".join(line.rstrip() for line in lines)).strip("\n")


def _number(element: HtmlElement, name: str, default: int) -> int:
    value = element.get(name, "").strip()
    return int(value) if value.isdecimal() and len(value) < 10 else default
