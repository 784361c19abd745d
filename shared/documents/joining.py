"""Neighbouring passages as one stretch of their document."""

from collections.abc import Sequence

from shared.contracts.blocks import Block
from shared.contracts.excerpts import Passage


def adjoining(passages: Sequence[Passage], middle: Passage) -> list[Passage]:
    """Of a document's passages, in order, those that can be joined up with `middle`."""
    runs: list[list[Passage]] = []
    for passage in passages:
        before = runs[-1][-1] if runs else None
        if before and before.start + len(before.text + (passage.lead or "")) == passage.start:
            runs[-1].append(passage)
        else:
            runs.append([passage])
    return next((run for run in runs if any(p.place == middle.place for p in run)), [middle])


def joined_text(run: Sequence[Passage]) -> str:
    """The document's own text, from the start of the first to the end of the last."""
    return run[0].text + "".join((passage.lead or "") + passage.text for passage in run[1:])


def placed_blocks(passage: Passage) -> list[Block]:
    """With the document's offsets. Plain prose is one paragraph."""
    blocks = passage.blocks or [Block(kind="paragraph", start=0, end=len(passage.text))]
    return [block.shifted(passage.start) for block in blocks]


def with_sequel(passage: Passage) -> Passage:
    """For quoting: its sentences and its rank stay as they are."""
    if not passage.sequel:
        return passage
    both = (passage, passage.sequel)
    blocks = [block.shifted(-passage.start) for each in both for block in placed_blocks(each)]
    return passage.but(text=joined_text(both), blocks=blocks, sequel=None)
