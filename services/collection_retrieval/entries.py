"""The passages that open a section, or describe a term, of exactly the name that is asked about."""

import re

from shared.contracts.excerpts import Passage
from shared.contracts.findings import Analysis
from shared.documents.headings import body_of, is_entry_for
from shared.search.protocol import Index
from shared.search.queries import AnyOf, titled
from shared.search.structure_features import names_of_target

MAX_ENTRIES = 3
# Every passage of a section has its name, and only the first is wanted.
SEARCHED_PASSAGES = 40

_REFERENCE = re.compile(r"See (?!also)([^.\n]{1,60})\.?")


def find_entries(analysis: Analysis, index: Index) -> tuple[Analysis, list[Passage]]:
    """Where an entry only refers to another, that one's name becomes an alias."""
    if not (names := names_of_target(analysis)):
        return analysis, []
    entries = _named(names, index)
    if (other := _referred_to(entries)) and not analysis.identifier:
        analysis = analysis.but(aliases=analysis.aliases | {analysis.target: other.lower()})
        entries = _named([other], index) or entries
    return analysis, entries


def _named(names: list[str], index: Index) -> list[Passage]:
    forms = [form for name in names for form in (name, f"{name}s", name.removesuffix("s"))]
    found = index.search([AnyOf(list(map(titled, dict.fromkeys(forms))))], SEARCHED_PASSAGES)
    return [p for p in found if any(is_entry_for(name, p) for name in names)][:MAX_ENTRIES]


def _referred_to(entries: list[Passage]) -> str | None:
    """The name in an entry that says no more than "See write-ahead log"."""
    bodies = map(body_of, entries)
    return next((match[1] for body in bodies if (match := _REFERENCE.fullmatch(body))), None)
