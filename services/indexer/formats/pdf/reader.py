"""PDFs. PDFium gives each page's words and lines, and Tesseract the words of a scanned one."""

import re
from contextlib import closing
from operator import itemgetter
from typing import Any

import pypdfium2 as pdfium
from pypdfium2 import raw

from services.indexer.formats.files import Content, File
from services.indexer.formats.isolation import allow, isolated
from services.indexer.formats.opening import ENCRYPTED
from services.indexer.formats.pdf import recognition, remarks, scans, tesseract
from services.indexer.formats.pdf.check_boxes import with_boxes
from services.indexer.formats.pdf.drawings import read_drawing
from services.indexer.formats.pdf.forms import read_markings, with_entries
from services.indexer.formats.pdf.frames import Frame
from services.indexer.formats.pdf.joining import add_bullets, with_currencies, with_justified_lines
from services.indexer.formats.pdf.margins import MARGIN
from services.indexer.formats.pdf.phrases import lines_of, phrases_of, without_struck
from services.indexer.formats.pdf.remarks import Remarks
from services.indexer.formats.pdf.shapes import Drawing, Page
from services.indexer.formats.pdf.words import TextLayer, cleaned, read_words

MAX_PDF_BYTES = 500_000_000
# A scanner may stamp a line of text on its picture of the page.
MAX_STAMP_CHARACTERS = 100
MAX_CAPTION_CHARACTERS = 300
MIN_PICTURED_SHARE = 0.03
# With so many filled curves and no text, the letters were turned into outlines.
MIN_OUTLINES = 100
MAX_BULLETS = 200

# Programs put such things as "Microsoft Word - draft3.doc" for the title.
_STRAY_TITLE = re.compile(r"\.\w{3,4}$|^untitled|^\(?anonymous", re.IGNORECASE)


def read_pdf(file: File) -> Content:
    """Every page, even a blank one, ends in a form feed."""
    file.require_size(MAX_PDF_BYTES)
    return isolated(file, _read, scans.TIME_LIMIT)


def _read(file: File) -> Content:
    document = _open(file)
    scans.require_few_pages(file, len(document))
    pages, said = [], Remarks()
    for number in range(1, len(document) + 1):
        allow(scans.PAGE_SECONDS)
        try:
            with closing(document[number - 1]) as page:
                pages.append(_page(file, page, document.formenv, number, said))
        except pdfium.PdfiumError:
            raise file.error(f"page {number} is damaged.") from None
    if not any(page.lines for page in pages):
        if said.pages[remarks.NOT_RECOGNISED]:
            raise file.error(f"it has no text layer (a scan?). {tesseract.HOW_TO_GET_IT}")
        raise file.error("it has no text layer, and no text could be recognised in it.")
    if document.get_formtype() == raw.FORMTYPE_XFA_FULL:
        file.note("it is an XFA form, whose entries cannot be read. Print it to a new PDF.")
    title = " ".join(cleaned(document.get_metadata_value("Title")).split())
    return scans.page_content(file, "" if _STRAY_TITLE.search(title) else title, pages, said)


def _open(file: File) -> Any:
    allow(scans.PAGE_SECONDS)
    try:
        document = pdfium.PdfDocument(file.rewound().read())
    except pdfium.PdfiumError as error:
        if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise file.error(ENCRYPTED) from None
        raise file.error("it is damaged, or is not really a PDF.") from None
    document.init_forms()
    return document


def _page(file: File, page: Any, form: Any, number: int, said: Remarks) -> Page:
    with closing(page.get_textpage()) as text:
        layer = read_words(text, Frame(*page.get_bbox()))
    drawing = read_drawing(page, layer.frame)
    characters = sum(map(len, map(itemgetter(0), layer.words)))
    is_garbled = layer.unmapped > characters
    if is_garbled or (characters < MAX_STAMP_CHARACTERS and _is_a_picture(layer, drawing)):
        if tesseract.is_installed():
            return _recognised(file, page, layer.frame, drawing, number, said)
        said.add(remarks.NOT_RECOGNISED, number)
        if is_garbled:
            return Page(layer.frame.height, [])
    elif characters < MAX_CAPTION_CHARACTERS and drawing.pictured_area > layer.frame.area / 2:
        said.add(remarks.PICTURED, number)
    if layer.unmapped > 20 + characters / 20:
        said.add(remarks.UNMAPPED, number)
    entries, boxes, strikes = read_markings(page, form, layer.frame)
    words = without_struck(layer.words, sorted(drawing.level + strikes))
    if words is not layer.words and words != layer.words:
        said.add(remarks.STRUCK, number)
    phrases = phrases_of(with_boxes(words, drawing, boxes), drawing.upright)
    phrases = with_currencies(with_justified_lines(phrases))
    add_bullets(phrases, drawing.dots[:MAX_BULLETS])
    return Page(layer.frame.height, lines_of(with_entries(phrases, entries)), drawing, layer.asides)


def _is_a_picture(layer: TextLayer, drawing: Drawing) -> bool:
    """With no text, or with only a stamp in its margin."""
    share, height = drawing.pictured_area / layer.frame.area, layer.frame.height
    if not layer.words:
        return share > MIN_PICTURED_SHARE or drawing.curves > MIN_OUTLINES
    return share > 0.5 and not any(MARGIN < word[3] / height < 1 - MARGIN for word in layer.words)


def _recognised(
    file: File, page: Any, frame: Frame, drawing: Drawing, number: int, said: Remarks
) -> Page:
    dots = min(
        max(drawing.dots_per_inch or recognition.MAX_DOTS_PER_INCH, recognition.MIN_DOTS_PER_INCH),
        recognition.MAX_DOTS_PER_INCH,
        72 * (recognition.MAX_PIXELS / frame.area) ** 0.5,
    )
    picture = page.render(scale=dots / 72, grayscale=True).to_pil().convert("L")
    return scans.recognised_page(file, picture, dots, number, said)
