"""Rewriting the habits of documentation tools as the plain HTML that they stand for."""

import re

from lxml.html import HtmlElement

from services.indexer.formats.html.elements import HEADINGS, line_of, names_of

ADMONITION_TITLE = re.compile(
    r"note|tip|hint|warning|caution|important|danger|attention|see also", re.IGNORECASE
)

_BOX = re.compile(
    r"note|tip|hint|warning|caution|important|danger|attention|admonition\w*|callout|alert|sidebar"
)
_CODE = frozenset(("literallayout", "cmdsynopsis"))


def normalise(tree: HtmlElement) -> None:
    for term in list(tree.iter("dt")):
        # Unlike a browser, libxml2 does not close one <dt> at the next.
        if term.getparent().tag == "dt":
            term.getparent().addnext(term)
    for heading in list(tree.iter(*HEADINGS)):
        if _titles_a_box(heading):
            heading.tag = "p"
    for table in list(tree.iter("table")):
        _adopt_title(table)
        _as_terms(table)
    for division in list(tree.iter("div")):
        if not _CODE.isdisjoint(names_of(division)) and division.find(".//pre") is None:
            _as_code(division)


def _titles_a_box(heading: HtmlElement) -> bool:
    """The title of a note is no section, for the text after the note is not under it."""
    box = heading.getparent()
    if heading.tag == "h1" or heading.getprevious() is not None or box.tag in ("body", "article"):
        return False
    names = names_of(box)
    if box.tag in ("aside", "blockquote") or any(map(_BOX.fullmatch, names)):
        return box.tag != "section" and sum(child.tag in HEADINGS for child in box) == 1
    is_section = box.tag in ("section", "main") or any("sect" in name for name in names)
    return not is_section and bool(ADMONITION_TITLE.fullmatch(line_of(heading)))


def _adopt_title(table: HtmlElement) -> None:
    """DocBook puts a table's caption in a paragraph before it."""
    is_wrapped = table.getparent().tag == "div" and len(table.getparent()) == 1
    title = (table.getparent() if is_wrapped else table).getprevious()
    if title is None or title.tag not in ("p", "div") or "title" not in names_of(title):
        return
    if not (title.tail or "").strip() and table.find("caption") is None:
        title.tag = "caption"
        table.insert(0, title)


def _as_terms(table: HtmlElement) -> None:
    """In a table of one headed column, a cell's first paragraph names what the rest describe."""
    rows = table.xpath("tbody/tr")
    if table.find("thead") is None or not rows or any(len(row) != 1 for row in rows):
        return
    cells = [row[0] for row in rows]
    if any(len(cell) < 2 or cell[0].tag != "p" or (cell.text or "").strip() for cell in cells):
        return
    table.remove(table.find("thead"))
    for row, cell in zip(rows, cells, strict=True):
        row.tag, cell.tag, first = "dl", "dd", cell[0]
        kind = first.get("class")
        alike = [p for p in cell if p is first or (kind and p.get("class") == kind)]
        for term in alike:
            term.tag = "dt"
            cell.addprevious(term)


def _as_code(division: HtmlElement) -> None:
    """These break their lines with <br>, so the source's own line ends mean nothing."""
    division.tag = "pre"
    for part in division.iter():
        part.text = part.text and part.text.replace("\n", "")
        if part is not division:
            part.tail = part.tail and part.tail.replace("\n", "")
