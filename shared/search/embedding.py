"""Making passages' vectors."""

from collections.abc import Sequence

from shared.contracts.excerpts import Passage
from shared.language.meaning.embedder import embedder
from shared.search.entries import meaning_text
from shared.search.vectors import pack_vector


def packed_vectors(passages: Sequence[Passage]) -> list[str]:
    return [pack_vector(embedder().embed(meaning_text(passage))) for passage in passages]
