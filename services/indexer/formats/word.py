"""Word documents: paragraphs, tables, text boxes and notes, with tracked changes accepted."""

import zipfile
from collections.abc import Iterator, Sequence
from typing import Any

import docx
from docx.oxml import parse_xml

from services.indexer.formats.files import Content, File
from services.indexer.formats.opening import check_office_file
from shared.documents.markup import paragraphs

# Parsed, XML takes about ten times its size in memory.
MAX_XML_BYTES = 200_000_000

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_SIGNS = {f"{_W}tab": " ", f"{_W}br": " ", f"{_W}cr": " ", f"{_W}noBreakHyphen": "-"}
# Deleted text, and the copy of each text box that is kept for older programs.
_UNSEEN = ("}del", "}moveFrom", "}Fallback", "}pPr")
_NOTES = ("/footnotes", "/endnotes")


def read_word(file: File) -> Content:
    check_office_file(file)
    with zipfile.ZipFile(file.content) as archive:
        parts = [part for part in archive.infolist() if part.filename.endswith((".xml", ".rels"))]
    if sum(part.file_size for part in parts) > MAX_XML_BYTES:
        raise file.error(f"its XML is over {MAX_XML_BYTES / 1e6:,.0f} MB, the limit. Split it.")
    try:
        document = docx.Document(file.rewound())
        related = document.part.rels.values()
        notes = [parse_xml(r.target_part.blob) for r in related if r.reltype.endswith(_NOTES)]
        text = paragraphs([line for part in (document.element, *notes) for line in _lines(part)])
        headings = document.element.xpath(
            "(//w:p[w:pPr/w:pStyle[@w:val='Title' or @w:val='Heading1']])[1]"
        )
    except Exception as error:  # python-docx raises whatever its parsers do.
        raise file.error(f"it is damaged, or not a Word file ({type(error).__name__}).") from None
    if not text and document.element.xpath("//w:drawing"):
        raise file.error("it has pictures and no text (a scan?). Run OCR on it.")
    title = "".join(" ".join(_lines_of_paragraph(heading)) for heading in headings)
    return Content(title[:300], text)


def _lines(element: Any) -> Iterator[str]:
    for child in element:
        if child.tag == f"{_W}p":
            yield from _lines_of_paragraph(child)
        elif child.tag == f"{_W}tbl":
            rows = (_nearest(row, "tc") for row in _nearest(child, "tr"))
            yield from _table_lines([[" ".join(_lines(cell)) for cell in row] for row in rows])
        elif not str(child.tag).endswith(_UNSEEN):
            yield from _lines(child)


def _nearest(element: Any, tag: str) -> Iterator[Any]:
    """Rows and cells may be wrapped in content controls, and may hold tables of their own."""
    for child in element:
        yield from [child] if child.tag == _W + tag else _nearest(child, tag)


def _lines_of_paragraph(paragraph: Any) -> list[str]:
    """Its own text, then that of the text boxes anchored in it."""
    pieces: list[str] = []
    boxed: list[str] = []

    def visit(element: Any) -> None:
        for child in element:
            if child.tag == f"{_W}t":
                pieces.append(child.text or "")
            elif child.tag in _SIGNS:
                pieces.append(_SIGNS[child.tag])
            elif child.tag == f"{_W}txbxContent":
                boxed.extend(_lines(child))
            elif not str(child.tag).endswith(_UNSEEN):
                visit(child)

    visit(paragraph)
    return ["".join(pieces), *boxed]


def _table_lines(rows: Sequence[Sequence[str]]) -> list[str]:
    """A line for each row, that makes sense by itself: its cells under their headings."""
    table = [[" ".join(cell.split()) for cell in row] for row in rows]
    headings = table[0] if table else []
    lines = []
    for number, cells in enumerate(table):
        if number and len(cells) == len(headings) > 2:
            pairs = zip(headings, cells, strict=True)
            lines.append("; ".join(f"{h}: {cell}" if h else cell for h, cell in pairs if cell))
        else:
            lines.append((": " if len(cells) == 2 else "; ").join(filter(None, cells)))
    return lines
