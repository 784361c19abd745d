"""What pronouns, and phrases such as "the company", stand for."""

from typing import Literal

from shared.contracts.records import Frozen
from shared.contracts.result import Evidence

# An "unknown" is a name that could be anyone's or anything's.
Sort = Literal["man", "woman", "person", "group", "place", "thing", "several", "unknown"]


class Referent(Frozen, frozen=True):
    """Someone or something that a text has mentioned, and may refer back to.

    `cited` is where the name stands in the document. A name that only the title has is not cited.
    `salience` fades with each sentence. `standing` lasts: it is what a title or being the subject
    again and again gives. `nouns` are the stems of what it has been called, such as "ship".
    `leaning` goes up for each "he" that was taken to mean it, and down for each "she".
    """

    name: str
    cited: Evidence | None = None
    sort: Sort = "unknown"
    is_name: bool = True
    salience: float = 0.0
    standing: float = 0.0
    nouns: frozenset[str] = frozenset()
    leaning: int = 0


class Reference(Frozen, frozen=True):
    """The words from `start` to `end` of a passage stand for `name`.

    That may be a noun phrase and no name. It `is_sure` if nothing else comes close.
    """

    start: int
    end: int
    name: str
    cited: Evidence | None = None
    is_name: bool = True
    is_sure: bool = False
