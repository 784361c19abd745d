"""Making PDFs with text at exact places, and seeing what is stored for them. Lengths are points."""

from fpdf import FPDF

from tests.files import read

SENTENCES = [
    "The harbour office opens at eight and closes when the last ferry has left the quay.",
    "Visitors who arrive by sea must report to the warden, who keeps the register of berths.",
    "In winter the eastern slipway is closed, because ice forms on the lower steps.",
    "Edith Callow built the mill in 1874 and sold it to a company of weavers.",
    "Fuel is sold by the litre from the pontoon beside the old customs house.",
    "Dogs are welcome on the pier if they are kept on a short lead.",
]


class Sheet(FPDF):
    def __init__(self, orientation="portrait"):
        super().__init__(orientation, unit="pt")
        self.add_page()
        self.set_font("Helvetica", size=11)

    def put(self, x, y, text, style="", size=11):
        """Gives the text's right edge."""
        self.set_font("Helvetica", style, size)
        self.text(x, y, text)
        right = x + self.get_string_width(text)
        self.set_font("Helvetica", "", 11)
        return right

    def put_rows(self, y, rows, xs=(60, 200, 340, 460), step=18, headed=True):
        for number, row in enumerate(rows):
            for x, text in zip(xs, row, strict=False):
                if text:
                    self.put(x, y + step * number, text, "B" * (headed and not number))

    def wrapped(self, text, width):
        return self.multi_cell(width, text=text, align="L", dry_run=True, output="LINES")


def stored(sheet):
    """The document and the notes."""
    (document,), notes = read("a.pdf", sheet if isinstance(sheet, bytes) else bytes(sheet.output()))
    return document, notes


def blocks(sheet):
    document, _ = stored(sheet)
    return [(block.kind, document.text[block.start : block.end]) for block in document.blocks]


def texts(sheet):
    return [text for _, text in blocks(sheet)]


def pages(sheet):
    """Each page's lines of stored text."""
    *found, rest = stored(sheet)[0].text.split("\f")
    assert not rest
    return [list(filter(None, page.split("\n"))) for page in found]
