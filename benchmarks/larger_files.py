"""The same paragraphs as a file of each type, at any length."""

import csv
import gzip
import io
import json
import shutil
import subprocess
import tempfile
import textwrap
import zipfile
from collections.abc import Callable, Iterator, Sequence
from email.message import EmailMessage
from functools import partial
from pathlib import Path

from fpdf import FPDF
from pptx import Presentation

from benchmarks import saved

PAGE_LINES = 48
PER_SECTION = 10

Writer = Callable[[Sequence[str]], bytes]


def writers() -> dict[str, Writer]:
    """By the file's ending. The types that only LibreOffice writes need it to be installed."""
    own: dict[str, Writer] = {
        "txt": lambda texts: "\n\n".join(texts).encode(),
        "rst": lambda texts: "".join(
            _sections(texts, "Part {}\n==========\n\n", "{}\n\n")
        ).encode(),
        "html": lambda texts: "".join(f"<p>{text}</p>" for text in texts).encode(),
        "epub": _as_epub,
        "eml": _as_mail,
        "pdf": _as_pdf,
        "table.pdf": _as_pdf_table,
        "docx": lambda texts: saved.word(*texts),
        "pptx": _as_slides,
        "csv": lambda texts: _as_csv([("id", "text"), *enumerate(texts)]),
        "records.csv": lambda texts: _as_csv(_records(texts)),
        "xlsx": lambda texts: saved.workbook(Lives=[("id", "text"), *enumerate(texts)]),
        "records.xlsx": lambda texts: saved.workbook(Lives=_records(texts)),
        "json": lambda texts: json.dumps([{"text": text} for text in texts]).encode(),
        "sgml.gz": _as_trec,
    }
    sources = {
        "doc": "docx",
        "odt": "docx",
        "rtf": "docx",
        "xls": "records.xlsx",
        "ods": "records.xlsx",
    }
    if shutil.which("soffice"):
        own |= {kind: partial(_converted, own[old], old, kind) for kind, old in sources.items()}
    return own


def _groups(texts: Sequence[str], size: int) -> Iterator[Sequence[str]]:
    return (texts[first : first + size] for first in range(0, len(texts), size))


def _sections(texts: Sequence[str], heading: str, paragraph: str) -> Iterator[str]:
    for number, group in enumerate(_groups(texts, PER_SECTION)):
        yield heading.format(number) + "".join(map(paragraph.format, group))


def _records(texts: Sequence[str]) -> list[Sequence[object]]:
    rows = ((" ".join(text.split()[:2]), 3 * number, text) for number, text in enumerate(texts))
    return [("Name", "Shelf", "Life"), *rows]


def _as_csv(rows: Sequence[Sequence[object]]) -> bytes:
    csv.writer(table := io.StringIO()).writerows(rows)
    return table.getvalue().encode("cp1252")


def _as_trec(texts: Sequence[str]) -> bytes:
    each = "<DOC>\n<DOCNO>{}</DOCNO>\n<TEXT>{}</TEXT>\n</DOC>\n"
    return gzip.compress("".join(each.format(*pair) for pair in enumerate(texts)).encode())


def _as_pdf(texts: Sequence[str]) -> bytes:
    lines = [line for text in texts for line in (*textwrap.wrap(text, 85), "")]
    return saved.pdf(*_groups(lines, PAGE_LINES), header="Lives")


def _as_pdf_table(texts: Sequence[str]) -> bytes:
    document = FPDF()
    document.set_font("Helvetica", size=9)
    document.add_page()
    with document.table(col_widths=(2, 1, 6), text_align="LEFT") as table:
        for row in _records(texts):
            table.row(list(map(str, row)))
    return bytes(document.output())


def _as_slides(texts: Sequence[str]) -> bytes:
    deck = Presentation()
    for number, group in enumerate(_groups(texts, PER_SECTION)):
        slide = deck.slides.add_slide(deck.slide_layouts[1])
        slide.shapes.title.text, slide.placeholders[1].text = f"Part {number}", "\n".join(group)
    deck.save(file := io.BytesIO())
    return file.getvalue()


def _as_mail(texts: Sequence[str]) -> bytes:
    message = EmailMessage()
    message["Subject"] = "Lives"
    message.set_content("\n\n".join(texts))
    return message.as_bytes()


def _as_epub(texts: Sequence[str]) -> bytes:
    chapters = list(_sections(texts, "<h1>Part {}</h1>", "<p>{}</p>"))
    numbers = range(len(chapters))
    items = "".join(f'<item id="c{n}" href="{n}.html" media-type="text/html"/>' for n in numbers)
    spine = "".join(f'<itemref idref="c{n}"/>' for n in numbers)
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr(
            "META-INF/container.xml", '<container><rootfile full-path="a.opf"/></container>'
        )
        book.writestr(
            "a.opf", f"<package><manifest>{items}</manifest><spine>{spine}</spine></package>"
        )
        for number, chapter in enumerate(chapters):
            book.writestr(f"{number}.html", chapter)
    return file.getvalue()


def _converted(write: Writer, source: str, kind: str, texts: Sequence[str]) -> bytes:
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, f"lives.{source}")
        file.write_bytes(write(texts))
        profile = f"-env:UserInstallation={Path(scratch, 'profile').as_uri()}"
        command = ["soffice", profile, "--headless", "--convert-to", kind, file.name]
        subprocess.run(command, cwd=scratch, capture_output=True, check=True)
        return file.with_suffix(f".{kind}").read_bytes()
