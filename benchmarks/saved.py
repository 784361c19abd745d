"""Files as people's programs would write them."""

import io
from collections.abc import Sequence

import docx
import openpyxl
from fpdf import FPDF
from PIL import Image


def pdf(*pages: Sequence[str] | None, header: str = "", password: str = "") -> bytes:
    """A page is its lines, where "" leaves a gap; or None for a picture of one."""
    document = FPDF()
    document.set_font("Helvetica", size=11)
    document.set_compression(True)
    for number, lines in enumerate(pages, 1):
        document.add_page()
        if lines is None:
            document.image(Image.new("L", (40, 40), 128), 20, 20, 150)
            continue
        if header and lines:
            document.text(25, 15, header)
        for row, line in enumerate(lines):
            document.text(25, 30 + 5 * row, line)
        if header and lines:
            document.text(95, 285, f"Page {number} of {len(pages)}")
    if password:
        document.set_encryption("owner", password)
    return bytes(document.output())


def word(*blocks: str | list[list[str]], heading: str = "") -> bytes:
    """A block is a paragraph, or a table's rows."""
    document = docx.Document()
    if heading:
        document.add_heading(heading, 1)
    for block in blocks:
        if isinstance(block, str):
            document.add_paragraph(block)
            continue
        table = document.add_table(len(block), len(block[0]))
        for row, texts in zip(table.rows, block, strict=True):
            for cell, text in zip(row.cells, texts, strict=True):
                cell.text = text
    document.save(saved := io.BytesIO())
    return saved.getvalue()


def workbook(**sheets: Sequence[Sequence[object]]) -> bytes:
    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    book.save(saved := io.BytesIO())
    return saved.getvalue()
