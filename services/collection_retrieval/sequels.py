"""What a short passage introduces: the table, list or terms that follow it."""

from shared.contracts.excerpts import Passage
from shared.documents.headings import body_of
from shared.documents.joining import adjoining
from shared.documents.passages import MAX_LEAD
from shared.search.lookups import stretch
from shared.search.protocol import Index

MAX_INTRODUCTION_CHARACTERS = 300


def sequel_of(passage: Passage, index: Index) -> Passage | None:
    """The next passage, unless that is under another heading or beside this one's term."""
    is_open = not passage.blocks or passage.blocks[-1].kind == "paragraph"
    if not (passage.section and is_open and len(body_of(passage)) <= MAX_INTRODUCTION_CHARACTERS):
        return None
    end = passage.start + len(passage.text)
    after = stretch(index, passage.document_id, end, end + MAX_LEAD)[:1]
    for following in adjoining([passage, *after], passage)[1:]:
        is_within = following.section[: len(passage.section)] == passage.section
        if is_within and all(block.kind != "heading" for block in following.blocks):
            return following
    return None
