"""A passage's blocks as lines for a terminal: prose, steps, terms, tables and code."""

import re
from collections.abc import Sequence
from itertools import groupby

from rich.cells import cell_len, set_cell_size

from askline.output.plain_text import code_lines, indented, printable, wrapped
from shared.contracts.blocks import Block

BULLET = "* "
MAX_DEPTH = 4

_NUMBER = re.compile(r"\(?(\d+|[a-zA-Z]|[ivxIVX]+)[.)]")


def passage_lines(text: str, blocks: Sequence[Block], width: int) -> list[str]:
    """A blank line parts the blocks, except a list's items and a term from its description."""
    if not blocks:
        return _parted([wrapped(paragraph, width) for paragraph in re.split(r"\n\s*\n", text)])
    lines: list[str] = []
    outermost = min(map(_depth, blocks))
    previous = None
    for (kind, depth), run in groupby(blocks, lambda block: (block.kind, _depth(block))):
        indent = 2 * min(depth - outermost, MAX_DEPTH)
        if previous not in (None, "term"):
            lines.append("")
        lines += indented(_run_lines(text, list(run), width - indent), indent)
        previous = kind
    return lines


def labelled_cells(text: str, block: Block) -> list[str]:
    """Each value after its heading, as in "Default: 30"."""
    values = ((heading, text[start:end]) for start, end, heading in block.cells)
    return [printable(f"{h}: {value}" if h else value) for h, value in values if value.strip()]


def _depth(block: Block) -> int:
    return 0 if block.kind == "heading" else block.level


def _run_lines(text: str, run: list[Block], width: int) -> list[str]:
    """`run` is consecutive blocks of one kind."""
    contents = [text[slice(*block.content)] for block in run]
    match run[0].kind:
        case "row" if all(block.cells for block in run):
            return _table_lines(text, run, width)
        case "item":
            return _item_lines(text, run, width)
        case "field" | "row" | "term":
            parts = (labelled_cells(text, b) or [c] for b, c in zip(run, contents, strict=True))
            return [line for part in parts for each in part for line in wrapped(each, width)]
        case "code":
            return _parted([indented(code_lines(_code(text, block)), 4) for block in run])
        case "heading" | "paragraph":
            return _parted([wrapped(content, width) for content in contents])


def _code(text: str, block: Block) -> str:
    """With its first line's indentation, by which the other lines' is measured."""
    start, end = block.content
    lead = text[text.rfind("\n", 0, start) + 1 : start]
    return ("" if lead.strip() else lead) + text[start:end]


def _parted(groups: list[list[str]]) -> list[str]:
    return [line for group in groups if group for line in ("", *group)][1:]


def _item_lines(text: str, items: list[Block], width: int) -> list[str]:
    """Steps keep the document's numbers, and a list within a list is indented."""
    lines: list[str] = []
    columns: list[int] = []
    for item in items:
        marks = text[item.start : item.content[0]]
        column = item.content[0] - len(marks.lstrip()) - text.rfind("\n", 0, item.start) - 1
        columns = [*(outer for outer in columns if outer < column), column]
        marker = f"{marks.strip()} " if _NUMBER.fullmatch(marks.strip()) else BULLET
        indent = "  " * min(len(columns) - 1, MAX_DEPTH)
        lines += wrapped(text[slice(*item.content)], width, indent + marker)
    return lines


def _table_lines(text: str, rows: list[Block], width: int) -> list[str]:
    """Columns if they fit and every row has the same ones, or else a line for each value."""
    headings = [[printable(cell.heading) for cell in row.cells] for row in rows]
    values = [[printable(text[cell.start : cell.end]) for cell in row.cells] for row in rows]
    if len(rows) > 1 and values[0] == headings[1]:
        rows, headings, values = rows[1:], headings[1:], values[1:]
    if all(each == headings[0] for each in headings):
        sizes = [max(map(cell_len, column)) for column in zip(headings[0], *values, strict=True)]
        if sum(sizes) + 2 * (len(sizes) - 1) <= width:
            head = [headings[0], ["-" * size for size in sizes]] if any(headings[0]) else []
            return ["  ".join(map(set_cell_size, row, sizes)).rstrip() for row in head + values]
    return _parted(
        [[line for c in labelled_cells(text, row) for line in wrapped(c, width)] for row in rows]
    )
