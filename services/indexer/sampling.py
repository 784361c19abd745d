"""Passages picked at random, from which suggested questions are made."""

import random

from services.indexer.document_store import DocumentStore
from shared.contracts.excerpts import Passage
from shared.search.lookups import stretch
from shared.search.protocol import Index

DOCUMENTS = 200
OPENINGS, OTHER_PLACES = 20, 80
STRETCH_CHARACTERS = 1200


def sample_passages(store: DocumentStore, index: Index) -> list[Passage]:
    """Short stretches from anywhere in the text, so a long document gives more of them.

    Some documents also give their opening, which says what they are about.
    """
    if not (lengths := store.random_lengths(DOCUMENTS)):
        return []
    ids = list(lengths)
    places = [(key, 0) for key in random.sample(ids, min(OPENINGS, len(ids)))]
    for key in random.choices(ids, [1 + length for length in lengths.values()], k=OTHER_PLACES):
        places.append((key, max(0, random.randint(-STRETCH_CHARACTERS, lengths[key]))))
    found = {
        passage.place: passage.but(annotation=None)
        for key, start in set(places)
        for passage in stretch(index, key, start, start + STRETCH_CHARACTERS)
    }
    return [found[place] for place in sorted(found)]
