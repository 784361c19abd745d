"""Text, Markdown and HTML. Each reader gives a title, if the file has one, and the text."""

import re
from collections.abc import Sequence

from services.indexer.formats.decoding import read_text
from services.indexer.formats.files import File
from shared.documents import markup

MAX_TEXT_BYTES = 100_000_000
MAX_HTML_BYTES = 50_000_000

_HEADING = re.compile(r"^#{1,6}[ \t]+(\S[^\r\n]{0,300})", re.MULTILINE)
_NOT_CONTENT = f"{markup.NEVER_TEXT}|//head|//nav|//button|//select|//iframe"


def read_plain(file: File) -> tuple[str, str]:
    file.require_size(MAX_TEXT_BYTES)
    return "", read_text(file)


def read_markdown(file: File) -> tuple[str, str]:
    _, text = read_plain(file)
    heading = _HEADING.search(text.replace("\r", "\n"))
    return heading[1].rstrip("# \t") if heading else "", text


def read_html(file: File) -> tuple[str, str]:
    """All the visible text but menus: guessing at a page's main text would lose some of it."""
    file.require_size(MAX_HTML_BYTES)
    declared = markup.declared_encodings(file.rewound().read(4096))
    # A page that was saved again often still declares the encoding it once had.
    usable = next((name for name in declared if not name.startswith("utf")), None)
    try:
        tree = markup.parse(read_text(file, usable), whole=True)
    except ValueError as error:
        raise file.error(f"{error}.") from None
    title = markup.title_of(tree)
    markup.drop(tree, _NOT_CONTENT)
    for table in tree.xpath("//table[not(.//table)]"):
        rows = [row.xpath("td|th") for row in table.iter("tr")]
        # Long cells mean that the table is only the page's layout.
        if all(len(cell.text_content()) < 500 for row in rows for cell in row):
            markup.separate_blocks(table, " ")
            lines = table_lines([[cell.text_content() for cell in row] for row in rows])
            for row, line in zip(list(table.iter("tr")), lines, strict=True):
                if row.xpath("td|th"):
                    row.clear()
                    row.text = line
    return title, markup.visible_text(tree, "//head")


def table_lines(rows: Sequence[Sequence[str]]) -> list[str]:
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
