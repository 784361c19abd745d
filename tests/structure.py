"""What must hold for the passages of any document."""

import re
from itertools import pairwise

from shared.contracts.blocks import check_blocks
from shared.documents.grouping import LONGEST_PASSAGE
from shared.documents.passages import passages_of
from shared.documents.structure import blocks_of
from shared.documents.views import view_of
from tests.files import read


def kinds(holder):
    """The first letter of each block's kind."""
    return "".join(block.kind[0] for block in holder.blocks)


def read_one(name, content):
    (document,), _ = read(name, content)
    return document


def outline(document):
    return [(b.kind, b.level, document.text[slice(*b.content)]) for b in document.blocks]


def check_passages(document):
    """Gives all the sentences and the headings of cells, as one text."""
    text, blocks = document.text, blocks_of(document)
    check_blocks(blocks, len(text))
    passages = list(passages_of(document))
    assert all(a.start + len(a.text) <= b.start for a, b in pairwise(passages))
    for passage in passages:
        assert passage.text == text[passage.start : passage.start + len(passage.text)]
        assert len(passage.text) <= LONGEST_PASSAGE
        edges = [0, *(edge for span in passage.sentences for edge in span), len(passage.text)]
        assert edges == sorted(edges) and all(map(str.strip, passage.sentence_texts()))
        check_blocks(passage.blocks, len(passage.text))
        for start, end in passage.sentences if passage.blocks else ():
            assert any(block.start <= start and end <= block.end for block in passage.blocks)
        view = view_of(passage)
        assert all(view.text[s:e] == passage.text[at : at + e - s] for s, e, at in view.copies)
    sentences = " ".join(passage.wording for passage in passages)
    expected = "".join(text[block.start : block.end] for block in blocks) if blocks else text
    # The marks of a block quote may lie between its sentences.
    assert re.sub(r"[\s>]", "", sentences) == re.sub(r"[\s>]", "", expected)
    return " ".join([sentences, *(cell.heading for block in blocks for cell in block.cells)])
