"""A search as plain data. No text is ever parsed as a query's syntax."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from shared.contracts.relations import Layer
from shared.language.terms import words


class Term(NamedTuple):
    """One word of a field, or several side by side. It scores `weight` times its BM25.

    With `slips`, its one word may be that many edits away, and every match scores `weight`.
    """

    field: Layer | Literal["title"]
    words: tuple[str, ...]
    weight: float = 1.0
    slips: Literal[0, 1, 2] = 0

    def or_near(self) -> "Term":
        return self._replace(slips=1 if len(self.words[0]) < 5 else 2)


class AnyOf(NamedTuple):
    """A passage needs one of the terms. Unless `scores` is false, each one adds to its score."""

    terms: Sequence[Term]
    scores: bool = True


# A passage must match every group. With no group, every passage does.
Query = Sequence[AnyOf]


# What is added to a passage after its words.
Awaited = Literal["vector", "annotation"]


class Filter(NamedTuple):
    """Conditions on a passage that are not about its words. They never change a score.

    A back end applies them inside the search, so that a limit is filled from what passes.
    """

    document_id: str | None = None
    starts: range | None = None
    waiting_for: Awaited | None = None


EVERYTHING = Filter()
UNEMBEDDED = Filter(waiting_for="vector")
UNANNOTATED = Filter(waiting_for="annotation")


def in_words(*stems: str, weight: float = 1.0) -> Term:
    return Term("words", stems, weight)


def titled(title: str) -> Term:
    """A whole title or `heading_name`, whatever its case, accents and punctuation."""
    return Term("title", (" ".join(words(title)),))
