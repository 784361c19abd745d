"""Questions from a table's rows and a record's fields."""

import re
from collections.abc import Iterator

from services.qplm_annotation.suggestions.english import Usage, points_elsewhere
from services.qplm_annotation.suggestions.entries import (
    IDENTIFIER,
    Entry,
    describes,
    is_action,
    option_drafts,
)
from services.qplm_annotation.suggestions.places import Statement, draft
from shared.contracts.blocks import Cell
from shared.contracts.excerpts import Passage
from shared.contracts.suggestions import Draft
from shared.documents.inline_marks import without_marks
from shared.language.terms import STOP_WORDS

_DESCRIPTION = re.compile(r"\b(?:description|meaning|purpose|function|effect|action)\b", re.I)
# As a column's heading, these do not say what its cells are.
_VAGUE = frozenset(
    """name value item entry type kind example note comment result total number no id key other
    rank order percentage percent amount change""".split()
)
# A row that is named by one of these kinds of thing makes sense away from its table.
_SELF_CONTAINED = frozenset("command package program tool utility function setting file".split())
_NAME = re.compile(r"[A-Za-z/][\w./+-]*[\w+](?: -{0,2}[A-Za-z][\w./+-]*){0,2}")
_MEASURE = re.compile(
    r"[$£€] ?\d[\d,.]*|\d[\d,.]* ?(?:%|[kKMGT]i?B|[kMG]?(?:Hz|W)|[kcm]?m|[km]?g|m?[lsV]|°[CF]"
    r"|(?:byte|bit|second|minute|hour|day|week|month|year)s?| [a-z]{3,}s)"
)
_ONE_VALUE = re.compile(r"[\w$£€/][\w./%,-]*(?: \w+)?")


def table_drafts(passage: Passage, usage: Usage) -> Iterator[Draft]:
    rows = [block.cells for block in passage.blocks if block.kind == "row" and block.cells]
    keys = [_text(passage, row[0]) for row in rows]
    for key, (first, *cells) in zip(keys, rows, strict=True):
        if keys.count(key) > 1:
            continue
        noun = _noun(first.heading, usage)
        for cell in cells:
            if _DESCRIPTION.search(cell.heading):
                said = Statement(passage, (cell.start, cell.end))
                yield from _description_drafts(Entry(key, said), noun, usage)
            elif subject := _subject(key, noun, usage):
                yield from _value_drafts(subject, passage, cell, usage)
    if subject := _subject(passage.title, None, usage):
        for block in passage.blocks:
            for cell in block.cells if block.kind == "field" and not passage.section else ():
                yield from _value_drafts(subject, passage, cell, usage)


def _description_drafts(entry: Entry, noun: str | None, usage: Usage) -> Iterator[Draft]:
    name, description = entry.name, entry.description.text
    if not describes(description):
        return
    if name.startswith("-"):
        yield from option_drafts(entry, usage.dictionary)
    elif _NAME.fullmatch(name):
        acts = is_action(description, usage.dictionary)
        if noun and noun.split()[-1] in _SELF_CONTAINED:
            subject = f'the {noun} "{name}"' if " " in name else f"the {name} {noun}"
            question = f"What does {subject} do?" if acts else f"What is {subject} for?"
            yield draft(question, "command", *entry.description)
        elif acts and IDENTIFIER.fullmatch(name):
            yield draft(f"What does {name} do?", "setting", *entry.description)


def _value_drafts(subject: str, passage: Passage, cell: Cell, usage: Usage) -> Iterator[Draft]:
    """A default, or an amount with its unit. A bare number or word seldom explains itself."""
    value, asked = _text(passage, cell), _noun(cell.heading, usage)
    if cell.heading.lower() in ("default", "default value") and _ONE_VALUE.fullmatch(value):
        asked = "default value"
    elif not (asked and _MEASURE.fullmatch(value)):
        return
    question = f"What is the {asked} of {subject}?"
    yield draft(question, "value", passage, (cell.start, cell.end), is_exact=True)


def _subject(key: str, noun: str | None, usage: Usage) -> str | None:
    """What to call a row: "the Solo plan", or a name that is enough by itself."""
    if not _NAME.fullmatch(key) or points_elsewhere(key) or key.lower() in _VAGUE:
        return None
    if " " in key and not STOP_WORDS.isdisjoint(key.split()):
        return None
    is_plain = all(map(usage.dictionary.has, key.split()))
    if noun and " " not in key:
        return f"the {key} {noun}"
    return key if not is_plain or (key.istitle() and " " in key) else None


def _noun(heading: str, usage: Usage) -> str | None:
    """A column's heading, if it is a singular noun phrase that says what its cells are."""
    words, dictionary = heading.lower().split(), usage.dictionary
    if len(words) > 1 and words[-1] == "name":
        words.pop()
    if not (1 <= len(words) <= 3 and all(map(dictionary.has, words))) or set(words) <= _VAGUE:
        return None
    is_phrase = all(dictionary.is_noun(w) or dictionary.is_modifier(w) for w in words)
    is_singular = dictionary.is_noun(words[-1]) and not dictionary.is_plural(words[-1])
    return " ".join(words) if is_phrase and is_singular else None


def _text(passage: Passage, cell: Cell) -> str:
    return without_marks(passage.text[cell.start : cell.end])
