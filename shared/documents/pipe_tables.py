"""The rows of a Markdown table."""

import re

from shared.contracts.blocks import Block, Cell, Span
from shared.documents.inline_marks import trimmed, unwrapped, without_marks

_PIPE = re.compile(r"(?<!\\)\|")
MAX_HEADING_CHARACTERS = 200


def column_headings(text: str, line: Span) -> list[str]:
    return [without_marks(text[s:e])[:MAX_HEADING_CHARACTERS] for s, e in _cells(text, *line)]


def table_row(text: str, line: Span, headings: list[str]) -> Block | None:
    """Two columns without headings are a label and its value. None for an empty row."""
    start, end = line
    if not _PIPE.search(text, start, end):
        return Block(kind="paragraph", start=start, end=end)
    spans = _cells(text, start, end)
    cells = [
        Cell(*unwrapped(text, *span), headings[column] if column < len(headings) else "")
        for column, span in enumerate(spans)
        if span[0] < span[1]
    ]
    if headings == ["", ""] and len(cells) == 2:
        label = without_marks(text[cells[0].start : cells[0].end]).removesuffix(":")
        return Block(kind="field", start=start, end=end, cells=[cells[1]._replace(heading=label)])
    return Block(kind="row", start=start, end=end, cells=cells) if cells else None


def _cells(text: str, start: int, end: int) -> list[Span]:
    while start < end and text[start] in "> \t":
        start += 1
    pipes = [pipe.start() for pipe in _PIPE.finditer(text, start, end)]
    spans = zip([start, *(at + 1 for at in pipes)], [*pipes, end], strict=True)
    # The pipes at a line's ends have no cell beyond them.
    return [trimmed(text, s, e) for s, e in spans if e > start and s < end]
