"""What services exchange to suggest questions: sampled passages, and drafts made from them."""

from typing import Literal

from pydantic import BaseModel

from shared.contracts.blocks import Span
from shared.contracts.excerpts import Passage
from shared.contracts.records import Frozen

DraftKind = Literal[
    "faq",
    "task",
    "command",
    "option",
    "setting",
    "value",
    "definition",
    "acronym",
    "person",
    "fact",
]


class SampledPassages(BaseModel, extra="forbid"):
    passages: list[Passage]


class Draft(Frozen, frozen=True):
    """A question that has not been asked yet, and the places in its document that answer it.

    If it `is_exact`, a place is the very words of the answer. If not, it is a sentence or a cell
    that a longer answer has to quote.
    """

    question: str
    kind: DraftKind
    document_id: str
    places: list[Span]
    is_exact: bool = False


class Drafts(BaseModel):
    """In the order in which to try them."""

    drafts: list[Draft]
