"""What is added to passages that are indexed by their words: vectors, and then annotations."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass

from services.indexer.collection import StoredCollection
from shared.contracts.excerpts import Passage
from shared.language.qplm.annotation import Annotation
from shared.search.entries import meaning_key, passage_key
from shared.search.protocol import Index, IndexWriter
from shared.search.queries import Awaited, Filter
from shared.search.vectors import unpack_vector

# A passage, and its vector or annotation, packed. Empty if none could be made.
Made = tuple[Passage, str]


@dataclass(frozen=True)
class Addition:
    """Passages with the same `key` need it made only once."""

    name: Awaited
    key: Callable[[Passage], Hashable]
    write: Callable[[IndexWriter, Passage, str], None]

    def count(self, index: Index) -> int:
        return index.count([], Filter(waiting_for=self.name))

    def waiting(self, index: Index, limit: int, under_way: set[Hashable]) -> list[Passage]:
        """Up to `limit` passages to make it for, none of whose keys is under way."""
        found = index.search([], limit + len(under_way), Filter(waiting_for=self.name))
        by_key = {self.key(passage): passage for passage in found}
        return [passage for key, passage in by_key.items() if key not in under_way][:limit]

    def store(self, collection: StoredCollection, made: Sequence[Made]) -> None:
        """A passage that was deleted, replaced or served in the meantime is left as it is."""
        collection.require_room(sum(len(passage.text) for passage, _ in made))
        with collection.writing(), collection.search.writing(collection.name) as writer:
            for passage, packed in made:
                self.write(writer, passage, packed)


def _write_vector(writer: IndexWriter, passage: Passage, packed: str) -> None:
    writer.add_vector(meaning_key(passage), unpack_vector(packed) if packed else None)


def _write_annotation(writer: IndexWriter, passage: Passage, packed: str) -> None:
    writer.annotate(passage_key(passage), packed or Annotation(passage.text).pack())


VECTORS = Addition("vector", meaning_key, _write_vector)
ANNOTATIONS = Addition("annotation", passage_key, _write_annotation)
