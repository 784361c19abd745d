"""The passage that holds a given position of a document, such as an answer's."""

from shared.contracts.collections import Passage
from shared.contracts.errors import NotFoundError
from shared.documents.grouping import LONGEST_PASSAGE
from shared.search.lookups import stretch
from shared.search.protocol import Index


def passage_at(index: Index, document_id: str, at: int) -> Passage:
    earliest = max(0, at - LONGEST_PASSAGE)
    for passage in stretch(index, document_id, earliest, at)[-1:]:
        if at < passage.start + len(passage.text):
            return Passage(start=passage.start, text=passage.text, blocks=passage.blocks)
    raise NotFoundError(f"No passage of {document_id!r} holds that position. It may have changed.")
