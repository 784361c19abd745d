"""Adding the other layers to passages that are indexed by their words."""

from collections.abc import Sequence

from services.indexer.collection import StoredCollection
from shared.contracts.excerpts import Passage
from shared.search.entries import passage_key


def store_annotations(collection: StoredCollection, annotated: Sequence[Passage]) -> None:
    """A passage that was deleted, replaced or annotated in the meantime is left as it is."""
    by_key = {passage_key(p): p.annotation for p in annotated if p.annotation}
    collection.require_room(sum(len(passage.text) for passage in annotated))
    with collection.writing(), collection.search.writing(collection.name) as writer:
        for key, annotation in by_key.items():
            writer.annotate(key, annotation)
