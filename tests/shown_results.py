"""Results of each form, built by hand for the tests of what people see."""

import re

from shared.contracts.blocks import Block, Cell
from shared.contracts.result import Answer, Evidence, Item, Related, Result

SECTION = ["psql", "Meta-Commands", "\\q"]
_MARKS = {
    "heading": r"#+ (.*)",
    "item": r" *(?:[-*]|\w+\.) (.*)",
    "code": r" *```\w*\n(.*)\n *```",
}


def laid_out(*parts):
    """Text and blocks from (kind, source) or (kind, source, level). A row's source is a dict."""
    text, blocks = "", []
    for kind, source, *level in parts:
        start, cells, inner = len(text), [], None
        if isinstance(source, dict):
            for heading, value in source.items():
                cells.append(Cell(len(text) + 2, len(text) + 2 + len(value), heading))
                text += f"| {value} "
        else:
            text += source
            if marked := re.fullmatch(_MARKS.get(kind, "$^"), source, re.DOTALL):
                inner = (start + marked.start(1), start + marked.end(1))
        fields = {"inner": inner, "cells": cells, "level": sum(level)}
        blocks.append(Block(kind=kind, start=start, end=len(text), **fields))
        text += "\n"
    return text[:-1], blocks


def evidence(sentence, **fields):
    place = {"document_id": "psql.md", "title": "psql", "url": "psql.md#quit", "section": SECTION}
    return Evidence(**place | {"start": 0, "end": len(sentence), "sentence": sentence} | fields)


def passage(text, blocks=(), **fields):
    source = evidence(text, **fields)
    return Answer(text=text, confidence=0.8, evidence=[source], form="passage", blocks=blocks)


def span(text, sentence, **fields):
    return Answer(text=text, confidence=0.93, evidence=[evidence(sentence, **fields)])


def related(sentence, text, blocks=(), **fields):
    return Related(**vars(evidence(sentence, **fields)), text=text, blocks=blocks)


def result(*answers, **fields):
    known = {"id": "1", "question": "What is a shelf?", "kind": "factoid", "step": "collection"}
    return Result(**known | fields, status="answered" if answers else "no_answer", answers=answers)


STEPS = laid_out(
    ("paragraph", "To restore a 🦊 file:"),
    ("item", "3. Find it:"),
    ("code", "   ```sh\n   for f in *; do\n     larder find  $f\n   done\n   ```"),
    ("item", "4. Choose a copy, which may be any of those that\n   the first step has listed."),
    ("item", "   - the newest"),
    ("item", "   - the oldest"),
)
TABLE = laid_out(
    ("row", {"Setting": "🦊 port", "Default": "7420", "Meaning": "Where Larder listens"}),
    ("row", {"Setting": "keep_days", "Default": "90", "Meaning": "How long a copy is kept"}),
)
TERM = laid_out(("term", "Shelf"), ("paragraph", "A named group of snapshots.", 1))
SERIES = span("oak and ash", "It is made of oak and ash.").but(
    form="list", items=[Item(text="oak", start=14, end=17), Item(text="ash", start=22, end=25)]
)
RELATED = [
    related(TABLE[0].split("\n")[1], *TABLE, section=["Settings"], url="https://x.example/#s"),
    related("3. Find it:", *STEPS),
]
