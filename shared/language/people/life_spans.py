"""The years of a life, as texts give them after a name: "(12 May 1801 - 1870)"."""

import re
from typing import NamedTuple

YEAR = re.compile(r"\b(?:1\d{3}|20\d\d)\b")

# A shorter span is more likely a reign or a term of office.
_LIFETIMES = range(15, 115)
_SPAN = re.compile(r"\([^()]*?\b(\d{3,4})\b[^()\d]{0,50}[-–—][^()]*?\b(\d{3,4})\b")
_BORN = re.compile(
    rf"\b(?:[Bb]orn|b\.)(?:[^;.]|\.(?=,)|(?<=\b[A-Za-z])\.){{0,90}}?({YEAR.pattern})"
)


class LifeSpan(NamedTuple):
    born: int
    died: int


def life_span(text: str) -> LifeSpan | None:
    """The first pair of years in brackets, if it is long enough for a life."""
    span = _SPAN.search(text)
    found = span and LifeSpan(int(span[1]), int(span[2]))
    return found if found and found.died - found.born in _LIFETIMES else None


def year_of_birth(text: str) -> int | None:
    """The year that follows the first "born"."""
    birth = _BORN.search(text)
    return int(birth[1]) if birth else None
