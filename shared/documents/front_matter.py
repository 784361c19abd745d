"""The YAML fields at the top of a Markdown file."""

import re

from shared.contracts.blocks import Block, Cell
from shared.documents.inline_marks import trimmed

_FRONT_MATTER = re.compile(r"---[ \t]*\n(.{1,20000}?\n)(?:---|\.\.\.)[ \t]*(?:\n|\Z)", re.DOTALL)
# A value goes on over the lines that are indented, or are items of a list.
_FIELD = re.compile(r"(\w[\w .-]{0,80}):(?=\s)(.*(?:\n++(?:[ \t]|- ).*)*+)")
_BETWEEN_FIELDS = re.compile(r"(?:\s++|#.*)*+")
_ENCLOSED = re.compile(r"""(?:"(.*)"|'(.*)'|\[(.*)\]|[|>][+-]?\s+(.*))""", re.DOTALL)


def front_matter(text: str) -> tuple[list[Block], int]:
    """The fields that have a value, and where the rest of the text begins."""
    if not (whole := _FRONT_MATTER.match(text)):
        return [], 0
    position, last = whole.span(1)
    fields = []
    while (position := _next_field(text, position, last)) < last:
        if not (field := _FIELD.match(text, position, last)):
            return [], 0
        start, end = trimmed(text, *field.span(2))
        enclosed = _ENCLOSED.fullmatch(text, start, end)
        value = enclosed.span(enclosed.lastindex or 0) if enclosed else (start, end)
        if value[0] < value[1]:
            cell = Cell(*value, field[1].strip())
            fields.append(Block(kind="field", start=position, end=end, cells=[cell]))
        position = field.end()
    return fields, whole.end() if fields else 0


def _next_field(text: str, position: int, last: int) -> int:
    between = _BETWEEN_FIELDS.match(text, position, last)
    return between.end() if between else position
