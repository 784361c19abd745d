"""Pieces of a collection for the console: the passage around an answer, and sample sentences."""

import random

from services.indexer.document_store import DocumentStore
from shared.contracts.collections import Passage
from shared.contracts.errors import NotFoundError
from shared.documents.grouping import LONGEST_PASSAGE
from shared.language.sentences import split_sentences
from shared.search.lookups import stretch
from shared.search.protocol import Index

SAMPLED_DOCUMENTS = 8
SAMPLED_SENTENCES = 16


def passage_at(index: Index, document_id: str, at: int) -> Passage:
    earliest = max(0, at - LONGEST_PASSAGE)
    for passage in stretch(index, document_id, earliest, at)[-1:]:
        if at < passage.start + len(passage.text):
            return Passage(start=passage.start, text=passage.text, blocks=passage.blocks)
    raise NotFoundError(f"No passage of {document_id!r} holds that position. It may have changed.")


def sample_sentences(store: DocumentStore) -> list[str]:
    """Plain statements of middling length, from documents picked at random."""
    texts = store.random_stretches(SAMPLED_DOCUMENTS)
    sentences = {" ".join(text[s:e].split()) for text in texts for s, e in split_sentences(text)}
    plain = [s for s in sentences if 20 < len(s) < 200 and s[0].isupper() and s.endswith(".")]
    return random.sample(plain, min(SAMPLED_SENTENCES, len(plain)))
