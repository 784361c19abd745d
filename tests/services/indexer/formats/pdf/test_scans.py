import io
import shutil

import pypdfium2 as pdfium
import pytest
from PIL import Image

from benchmarks.saved import pdf
from services.indexer.formats.files import FileError
from tests.files import read
from tests.services.indexer.formats.pdf.printing import (
    SENTENCES,
    Sheet,
    blocks,
    stored,
    texts,
)

needs_tesseract = pytest.mark.skipif(
    not shutil.which("tesseract"), reason="Tesseract is not installed"
)
RECOGNISED = "the text of page {} was recognised from a picture, and may have mistakes."


def photographed(sheet, angle=0):
    """The top of its page."""
    page = pdfium.PdfDocument(bytes(sheet.output()))[0]
    picture = page.render(scale=200 / 72, crop=(0, 600, 0, 0)).to_pil().convert("L")
    return picture.rotate(angle, Image.Resampling.BICUBIC, expand=True, fillcolor=255)


def add_scan(sheet, picture):
    width, height = (side * 72 / 200 for side in picture.size)
    sheet.add_page(format=(width, height))
    sheet.image(picture, 0, 0, width, height)
    return sheet


def prose():
    sheet = Sheet()
    sheet.put_rows(80, [[line] for line in SENTENCES[:3]], step=16, headed=False)
    return sheet


@needs_tesseract
@pytest.mark.parametrize("angle", [0, 90])
def test_a_scanned_page_among_printed_ones_is_recognised_with_a_note(angle):
    sheet = Sheet()
    sheet.put(60, 200, SENTENCES[5])
    document, notes = stored(add_scan(sheet, photographed(prose(), angle)))
    found = [" ".join(page.split()) for page in document.text.split("\f")]
    assert found == [SENTENCES[5], " ".join(SENTENCES[:3]), ""]
    assert notes == [RECOGNISED.format(2)]


@needs_tesseract
@pytest.mark.parametrize("borders", ["ALL", "NONE"])
def test_a_table_that_was_scanned_askew_keeps_its_rows(borders):
    sheet = Sheet()
    sheet.set_y(60)
    rows = [["Town", "Warden", "Berths"], ["Peel", "Kelly", "140"], ["Ramsey", "Quine", "325"]]
    with sheet.table(rows, borders_layout=borders, width=480):
        pass
    assert texts(add_scan(Sheet(), photographed(sheet, 1.5))) == [
        "Town: Peel; Warden: Kelly; Berths: 140",
        "Town: Ramsey; Warden: Quine; Berths: 325",
    ]


@needs_tesseract
def test_a_raised_figure_in_a_scan_asks_for_a_check():
    sheet = prose()
    right = sheet.put(sheet.put(60, 128, "The harbour holds 480"), 123, "2", size=8)
    sheet.put(right, 128, " boats of all kinds.")
    notes = stored(add_scan(Sheet(), photographed(sheet)))[1]
    assert notes[1].startswith("some words or figures on page 2 were hard to recognise.")


@needs_tesseract
def test_a_picture_file_is_read_as_a_page():
    page = Image.new("L", (1654, 2339), 255)
    page.paste(photographed(prose()))
    page.save(saved := io.BytesIO(), "PNG")
    (document,), notes = read("a.png", saved.getvalue())
    assert document.text.split() == " ".join(SENTENCES[:3]).split()
    assert notes == [RECOGNISED.format(1)]


@needs_tesseract
def test_pages_scanned_at_slightly_different_sizes_make_no_headings():
    larger = Sheet()
    larger.put(60, 80, "Closed on Sundays and holidays", size=13)
    sheet = add_scan(add_scan(Sheet(), photographed(prose())), photographed(larger))
    assert blocks(sheet)[-1] == ("paragraph", "Closed on Sundays and holidays")


def test_without_tesseract_the_user_is_told_how_to_get_it(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(FileError, match=r"no text layer .* install Tesseract"):
        read("a.pdf", pdf(None))
    document, (note,) = stored(pdf(["The pier opened."], None, ["The mill closed."]))
    assert document.text == "The pier opened.\n\n\f\fThe mill closed.\n\n\f"
    assert note.startswith("page 2 had no text") and "apt install tesseract-ocr" in note


def test_a_large_picture_with_a_caption_gets_a_note():
    sheet = Sheet()
    sheet.image(Image.new("L", (40, 40), 200), 20, 20, 550, 600)
    sheet.put(60, 660, "The signed agreement.")
    assert stored(sheet)[1] == [
        "a picture fills most of page 1, and any text within it was not read."
    ]
