"""Terms in Markdown, for which CommonMark has no rule.

Ballast                     <details><summary>Ballast</summary>
: Weight in the hold.       Weight in the hold.</details>
"""

import re
from collections.abc import Iterator

from shared.contracts.blocks import Block, BlockKind
from shared.documents.inline_marks import trimmed, without_marks

MAX_TERM_CHARACTERS = 200

_DESCRIPTION = re.compile(r"^ {0,3}(:[ \t]+)(?=\S)", re.MULTILINE)
_SUMMARY = re.compile(
    r"(?:<details[^<>]*+>\s*+)?<summary[^<>]*+>\s*+(.{1,300}?)\s*</summary>", re.S
)
_DETAILS_END = "</details>"
_ADMONITION = ("!!! ", "??? ")


def with_terms(text: str, blocks: list[Block]) -> list[Block]:
    return list(_details(text, _definitions(text, blocks)))


def _definitions(text: str, blocks: list[Block]) -> list[Block]:
    found: list[Block] = []
    # Below a description or an admonition, indentation goes on with it and is not code.
    is_open = False
    for block in blocks:
        if block.kind == "paragraph" and (parts := _definition(text, block, found)):
            found += parts
            is_open = True
        elif is_open and block.kind != "heading" and text[block.start - 1] in " \t":
            kind = "paragraph" if block.kind == "code" and not block.inner else block.kind
            found.append(block.but(kind=kind, level=found[-1].level))
        else:
            found.append(block)
            is_open = text.startswith(_ADMONITION, block.start)
    return found


def _definition(text: str, block: Block, before: list[Block]) -> list[Block]:
    """A paragraph as terms and descriptions, if it is that. The term may end `before`."""
    marks = list(_DESCRIPTION.finditer(text, block.start, block.end))
    if not marks or marks[0].start() - block.start > MAX_TERM_CHARACTERS:
        return []
    if marks[0].start() == block.start:
        if not before or before[-1].kind != "paragraph":
            return []
        if not before[-1].level:
            term = text[before[-1].start : before[-1].end]
            if len(term) > MAX_TERM_CHARACTERS or term.endswith("."):
                return []
            before[-1] = before[-1].but(kind="term")
    parts = list(_lines(text, block.start, marks[0].start(), "term"))
    for mark, limit in zip(marks, [*(m.start() for m in marks[1:]), block.end], strict=True):
        start, end = trimmed(text, mark.start(), limit)
        # In a list without blank lines, the line before a description is its term.
        last_line = text.rfind("\n", start, end) + 1
        has_term = limit < block.end and last_line > 0 and not text[last_line].isspace()
        stop = trimmed(text, start, last_line)[1] if has_term else end
        inner = mark.end(), stop
        parts.append(Block(kind="paragraph", start=start, end=stop, inner=inner, level=1))
        parts += _lines(text, stop, end, "term")
    return parts


def _lines(text: str, start: int, end: int, kind: BlockKind) -> Iterator[Block]:
    for line in text[start:end].split("\n"):
        first, last = trimmed(text, start, start + len(line))
        if first < last:
            yield Block(kind=kind, start=first, end=last)
        start += len(line) + 1


def _details(text: str, blocks: list[Block]) -> Iterator[Block]:
    is_open = False
    for block in blocks:
        is_open = is_open and block.kind != "heading"
        if block.kind != "paragraph" or not (is_open or text.startswith("<", block.start)):
            yield block.but(level=block.level + 1) if is_open else block
            continue
        start = block.start
        for summary in _SUMMARY.finditer(text, start, block.end):
            yield from _described(text, start, summary.start(), is_open)
            yield Block(
                kind="term", start=summary.start(), end=summary.end(), inner=summary.span(1)
            )
            start, is_open = summary.end(), True
        yield from _described(text, start, block.end, is_open)
        is_open = is_open and text.find(_DETAILS_END, start, block.end) < 0


def _described(text: str, start: int, end: int, is_open: bool) -> Iterator[Block]:
    start, end = trimmed(text, start, end)
    if text.endswith(_DETAILS_END, start, end):
        start, end = trimmed(text, start, end - len(_DETAILS_END))
    if without_marks(text[start:end]):
        yield Block(kind="paragraph", start=start, end=end, level=int(is_open))
