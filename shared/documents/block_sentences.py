"""The sentences of a block, and the cutting of a block that is too long for one passage."""

import re
from collections.abc import Iterator

from shared.contracts.blocks import Block, Span
from shared.documents.inline_marks import trimmed
from shared.documents.splitting import (
    MAX_PASSAGE_CHARACTERS,
    MAX_SENTENCE_CHARACTERS,
    sentence_pieces,
)
from shared.language.sentences import split_sentences

# A list or a piece of code is of little use in parts, so it may be longer than other passages.
MAX_WHOLE_CHARACTERS = 2500

_LIMITS = {
    "paragraph": MAX_PASSAGE_CHARACTERS,
    "item": MAX_WHOLE_CHARACTERS,
    "code": MAX_WHOLE_CHARACTERS,
}
# A line, with those that a backslash joins to it and those without a word, such as "}".
_CODE_LINE = re.compile(r"\S[^\n]*+(?:(?<=\\)\n[^\n]*+|\n[^\w\n]*+(?=\n|\Z))*+")
_QUOTE_MARKS = re.compile(r"\n[ \t]*+>[ \t>]*+")


def sentences_of(text: str, block: Block) -> list[Span]:
    """They cover the block: its marks belong to the first sentence and the last."""
    whole = trimmed(text, block.start, block.end)
    if block.kind not in _LIMITS:
        return [whole]
    start, end = block.content
    if block.kind == "code":
        spans = [trimmed(text, *line.span()) for line in _CODE_LINE.finditer(text, start, end)]
    else:
        words = _QUOTE_MARKS.sub(lambda marks: " " * len(marks[0]), text[start:end])
        spans = [(start + s, start + e) for s, e in split_sentences(words)]
    spans = spans or [whole]
    spans[0] = whole[0], spans[0][1]
    spans[-1] = spans[-1][0], whole[1]
    return [piece for span in spans for piece in sentence_pieces(text, *span)]


def cut_to_size(text: str, block: Block) -> Iterator[Block]:
    """The block itself or, if it is too long, parts of it that end between sentences."""
    if block.end - block.start <= _LIMITS.get(block.kind, MAX_SENTENCE_CHARACTERS):
        if text[block.start : block.end].strip():
            yield block
        return
    if block.kind not in _LIMITS:
        level = 0 if block.kind == "heading" else block.level
        block = Block(kind="paragraph", start=block.start, end=block.end, level=level)
    parts: list[Span] = []
    for start, end in sentences_of(text, block):
        if parts and end - parts[-1][0] <= MAX_PASSAGE_CHARACTERS:
            start = parts.pop()[0]
        if start < end:
            parts.append((start, end))
    for number, (start, end) in enumerate(parts):
        inner = max(start, block.content[0]), min(end, block.content[1])
        yield block.but(
            kind="paragraph" if number and block.kind == "item" else block.kind,
            start=start,
            end=end,
            inner=inner if inner != (start, end) and inner[0] < inner[1] else None,
        )
