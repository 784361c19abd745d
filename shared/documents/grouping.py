"""Which blocks of a section go together in a passage."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from shared.contracts.blocks import Block
from shared.documents.block_sentences import MAX_WHOLE_CHARACTERS
from shared.documents.sections import MAX_OPENING_CHARACTERS, Section
from shared.documents.splitting import (
    MAX_PASSAGE_CHARACTERS,
    MAX_SENTENCE_CHARACTERS,
    MIN_PASSAGE_CHARACTERS,
)

# No row is added to a passage that it would take beyond this.
MAX_ROWS_CHARACTERS = 650
# Text that is in no block, such as a table of contents, ends a passage if there is more than this.
MAX_GAP_CHARACTERS = 1500
# No passage is longer: its headings, a gap, and the longest block.
LONGEST_PASSAGE = MAX_SENTENCE_CHARACTERS * 2 + MAX_GAP_CHARACTERS + MAX_OPENING_CHARACTERS

# How firmly a block holds to the one before it. What is too long breaks at its weakest bonds.
_NONE, _SAME_LIST, _SAME_ITEM, _INTRODUCED = range(4)


def group_blocks(text: str, section: Section) -> Iterator[list[Block]]:
    group, has_body = list(section.opening), False
    for run in _runs(section.body, _bonds(text, section.body), _NONE):
        is_far = group and run[0].start - group[-1].end > MAX_GAP_CHARACTERS
        if is_far or (has_body and not _has_room(group, run)):
            yield group
            group = []
        group += run
        has_body = True
    if group:
        yield group


def _has_room(group: list[Block], run: list[Block]) -> bool:
    limit = MAX_ROWS_CHARACTERS if run[0].cells and group[-1].cells else MAX_PASSAGE_CHARACTERS
    return _size(group) < MIN_PASSAGE_CHARACTERS and _size(group + run) <= limit


def _size(blocks: Sequence[Block]) -> int:
    """In characters, with each row as the models see it: its values under their headings."""
    size = blocks[-1].end - blocks[0].start
    for block in blocks:
        if block.cells:
            shown = sum(len(cell.heading) + cell.end - cell.start + 4 for cell in block.cells)
            size += shown - (block.end - block.start)
    return size


def _runs(blocks: list[Block], bonds: list[int], weakest: int) -> Iterator[list[Block]]:
    """Blocks that are not to be parted, once every bond up to `weakest` is broken."""
    cuts = [number for number, bond in enumerate(bonds) if not number or bond <= weakest]
    for first, last in pairwise([*cuts, len(blocks)]):
        run = blocks[first:last]
        if len(run) == 1 or run[-1].end - run[0].start <= MAX_WHOLE_CHARACTERS:
            yield run
        elif weakest == _NONE and _is_whole_without_introduction(run):
            yield from _with_introduction(run)
        else:
            yield from _runs(run, bonds[first:last], weakest + 1)


def _is_whole_without_introduction(run: list[Block]) -> bool:
    return run[0].kind == "paragraph" and run[-1].end - run[1].start <= MAX_WHOLE_CHARACTERS


def _with_introduction(run: list[Block]) -> list[list[Block]]:
    """A short introduction stays even so. A long one is a passage by itself."""
    return [run] if run[1].start - run[0].start < MIN_PASSAGE_CHARACTERS else [run[:1], run[1:]]


def _bonds(text: str, blocks: list[Block]) -> list[int]:
    bonds = [_NONE] * bool(blocks)
    in_list = False
    for before, block in pairwise(blocks):
        is_indented = text[block.start - 1] in " \t"
        in_list = in_list or before.kind == "item"
        announces = before.kind == "paragraph" and text[before.end - 1] == ":"
        if block.start - before.end > MAX_GAP_CHARACTERS or before.cells:
            bond = _NONE
        elif block.kind == "item" and in_list:
            bond = _SAME_ITEM if is_indented else _SAME_LIST
        elif announces or (block.kind in ("item", "code") and before.kind != "code"):
            bond = _INTRODUCED
        elif block.kind == "code" or (in_list and is_indented):
            bond = _SAME_ITEM
        else:
            # A sentence may go on below its code: "where NAME is the account."
            goes_on = before.kind == "code" and not block.cells and text[block.start].islower()
            bond = _SAME_LIST if goes_on else _NONE
        in_list = in_list and (is_indented or block.kind == "code")
        bonds.append(bond)
    return bonds
