"""Metadata in Tantivy: columns of values for each field.

A range over a column takes the same time however many values it spans. Only Tantivy's query parser
can make one, so names and values are stored in hexadecimal: that keeps their order, and no user's
text ever reaches the parser.
"""

import struct

import tantivy

from shared.contracts.filters import as_number
from shared.contracts.metadata import Fields
from shared.search.conditions import field_values, spellings

COLUMNS, NAMES = "columns", "field_names"
# A field has three columns: its values as text, their other spellings, and those that are numbers.
TEXTS, SPELLINGS, NUMBERS = "t", "s", "n"
# A value's first letter says whether it reads as a number.
WORDS, FIGURES = "w", "x"


def add_metadata(entry: tantivy.Document, document_id: str, metadata: Fields) -> None:
    columns: dict[str, set[str]] = {}
    for name, value in field_values(document_id, metadata):
        key, (usual, *others) = name.encode().hex(), map(text_term, spellings(value))
        columns.setdefault(TEXTS + key, set()).add(usual)
        if others:
            columns.setdefault(SPELLINGS + key, set()).update(others)
        if (number := as_number(value)) is not None:
            columns.setdefault(NUMBERS + key, set()).add(number_term(number))
    entry.add_json(COLUMNS, {key: list(terms) for key, terms in columns.items()})
    for name, held in metadata.items():
        if held != []:
            entry.add_text(NAMES, name)


def column(kind: str, name: str) -> str:
    return f"{COLUMNS}.{kind}{name.encode().hex()}"


def text_term(text: str) -> str:
    return (WORDS if as_number(text) is None else FIGURES) + text.encode().hex()


def text_of(term: str) -> str:
    return bytes.fromhex(term[1:]).decode()


def number_term(number: float) -> str:
    """A float's bits sort as it does once the sign is flipped, and a negative one's other bits."""
    # Adding zero turns -0.0 into 0.0.
    (bits,) = struct.unpack(">Q", struct.pack(">d", number + 0.0))
    return f"{FIGURES}{bits ^ (2**64 - 1 if bits >> 63 else 2**63):016x}"
