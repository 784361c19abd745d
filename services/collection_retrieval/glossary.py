"""Looking a target up in the glossary."""

from shared.contracts.job import Snippet
from shared.search.tantivy.index import IndexView

MAX_ENTRY_PASSAGES = 20
_PLURALS = (("s", ""), ("es", ""), ("ies", "y"))


def look_up(glossary: IndexView, target: str) -> list[Snippet]:
    """The passages of the entry titled as the target or, failing that, as its singular."""
    singulars = [target.removesuffix(end) + new for end, new in _PLURALS if target.endswith(end)]
    for title in (target, *singulars):
        if entry := glossary.titled(title, MAX_ENTRY_PASSAGES):
            entry.sort(key=lambda passage: (passage.document_id, passage.start))
            return [passage.but(from_glossary=True) for passage in entry]
    return []
