"""Looking a target up in the glossary."""

from shared.contracts.excerpts import GlossaryEntry
from shared.search.protocol import Index
from shared.search.queries import AnyOf, titled

MAX_ENTRY_PASSAGES = 20
_PLURALS = (("s", ""), ("es", ""), ("ies", "y"))


def look_up(glossary: Index, target: str) -> list[GlossaryEntry]:
    """The passages of the entry titled as the target or, failing that, as its singular."""
    singulars = [target.removesuffix(end) + new for end, new in _PLURALS if target.endswith(end)]
    for title in (target, *singulars):
        if entry := glossary.search([AnyOf([titled(title)])], MAX_ENTRY_PASSAGES):
            entry.sort(key=lambda passage: passage.place)
            return [GlossaryEntry(**p.origin(), sentences=p.sentences) for p in entry]
    return []
