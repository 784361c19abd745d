"""Pictures of pages: those in a PDF, and those that are files of their own."""

from collections.abc import Sequence
from itertools import chain

from PIL import ExifTags, Image, ImageOps, ImageSequence

from services.indexer.formats.composing import compose
from services.indexer.formats.files import Content, File
from services.indexer.formats.isolation import allow, isolated
from services.indexer.formats.pdf import recognition, remarks, tesseract
from services.indexer.formats.pdf.joining import renumbered, with_currencies, with_justified_lines
from services.indexer.formats.pdf.kinds import body_face
from services.indexer.formats.pdf.layout import Layout
from services.indexer.formats.pdf.phrases import lines_of, phrases_of
from services.indexer.formats.pdf.remarks import Remarks
from services.indexer.formats.pdf.shapes import Page

MAX_PICTURE_BYTES = 500_000_000
MAX_PAGES = 10_000
PAGE_SECONDS = 20
TIME_LIMIT = f"a page takes over {PAGE_SECONDS} seconds to read, the limit."
MIN_SCAN_PIXELS = 1000
# A picture does not reliably say how large its page was. Most are about this many inches long.
PAGE_INCHES = 11
# In ems: the edges of a word's ink are less regular than those of its type.
INK_SLACK = 0.35
SIZE_SLACK = 1.35

_FORMATS = ("JPEG", "PNG", "TIFF")


def why_no_scan(file: File) -> str | None:
    """Folders hold many logos, photographs and screenshots, which would be slow to no purpose."""
    if file.kind not in (".tif", ".tiff") and not _looks_like_a_page(file):
        return f"A scanned page is upright, and at least {MIN_SCAN_PIXELS:,} pixels high."
    return None if tesseract.is_installed() else tesseract.HOW_TO_GET_IT


def read_picture(file: File) -> Content:
    file.require_size(MAX_PICTURE_BYTES)
    return isolated(file, _read, TIME_LIMIT)


def recognised_page(
    file: File, picture: Image.Image, dots_per_inch: float, number: int, said: Remarks
) -> Page:
    # It may try all four ways up, and then what was passed over.
    allow(PAGE_SECONDS + 5 * tesseract.RECOGNITION_SECONDS)
    try:
        words, drawing, height, is_unsure = recognition.recognise(picture, dots_per_inch)
    except tesseract.RecognitionError as error:
        raise file.error(str(error), f"page {number}") from None
    said.add(remarks.RECOGNISED if words else remarks.NO_TEXT_FOUND, number)
    if words and is_unsure:
        said.add(remarks.HARD_TO_READ, number)
    phrases = with_justified_lines(phrases_of(words, drawing.upright), slack=INK_SLACK)
    lines = lines_of(with_currencies(phrases))
    # Tesseract reads a table column by column, so its order says nothing about the cells.
    renumbered(lines)
    return Page(height, lines, drawing)


def page_content(file: File, title: str, pages: Sequence[Page], said: Remarks) -> Content:
    allow(PAGE_SECONDS + len(pages))
    _even_out_sizes(pages, said.pages[remarks.RECOGNISED])
    layout = Layout(pages)
    for doubt, number in layout.doubts:
        said.add(doubt, number)
    said.tell(file)
    return compose(title, layout.pieces())


def require_few_pages(file: File, count: int) -> None:
    if count > MAX_PAGES:
        raise file.error(f"it has {count:,} pages, and the limit is {MAX_PAGES:,}.")


def _even_out_sizes(pages: Sequence[Page], recognised: Sequence[int]) -> None:
    """Type is measured a little differently on each page, which would make headings of its text."""
    if not recognised:
        return
    size = body_face(pages).size
    for number in recognised:
        for phrase in chain(*pages[number - 1].lines):
            if 1 / SIZE_SLACK < phrase.face.size / size < SIZE_SLACK:
                phrase.face = phrase.face._replace(size=size)


def _looks_like_a_page(file: File) -> bool:
    try:
        # This reads the header alone.
        with Image.open(file.rewound(), formats=_FORMATS) as picture:
            width, height = picture.size
            is_turned = (
                picture.format == "JPEG" and picture.getexif().get(ExifTags.Base.Orientation, 1) > 4
            )
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return False
    width, height = (height, width) if is_turned else (width, height)
    return height >= MIN_SCAN_PIXELS and height > 1.15 * width


def _read(file: File) -> Content:
    pages, said = [], Remarks()
    with Image.open(file.rewound(), formats=_FORMATS) as whole:
        require_few_pages(file, getattr(whole, "n_frames", 1))
        for number, frame in enumerate(ImageSequence.Iterator(whole), 1):
            allow(PAGE_SECONDS)
            upright = ImageOps.exif_transpose(frame).convert("RGBA")
            picture = Image.alpha_composite(
                Image.new("RGBA", upright.size, "white"), upright
            ).convert("L")
            if (excess := picture.width * picture.height / recognition.MAX_PIXELS) > 1:
                picture = ImageOps.scale(picture, excess**-0.5)
            dots_per_inch = max(70, max(picture.size) / PAGE_INCHES)
            pages.append(recognised_page(file, picture, dots_per_inch, number, said))
    return page_content(file, "", pages, said)
