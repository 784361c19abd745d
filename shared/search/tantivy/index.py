"""Reading collections. Queries are built from terms, so no text is ever parsed as syntax."""

import math
from collections.abc import Iterable, Sequence
from pathlib import Path

import tantivy
from tantivy import FieldType, Occur, Query

from shared.contracts.errors import UnavailableError
from shared.contracts.job import Snippet
from shared.search.collection_folder import CollectionFolder
from shared.search.tantivy.schema import PENDING, SCHEMA, SETTLED, from_entry, name_key

_MAX_STRETCH_PASSAGES = 2000


class IndexView:
    """One commit of a collection's index."""

    def __init__(self, index: tantivy.Index) -> None:
        self._searcher = index.searcher()
        self.size = self._searcher.num_docs
        # Until their segment is merged, deleted passages count in every frequency, so here too.
        self.counted = sum(self._searcher.doc_freq("state", state) for state in (PENDING, SETTLED))

    def frequency(self, *phrase: str, field: str = "words") -> int:
        """How many passages hold the term, or the terms side by side."""
        if len(phrase) == 1:
            return self._searcher.doc_freq(field, phrase[0])
        return self.count(phrase_query(field, phrase))

    def idf(self, term: str) -> float:
        """BM25's inverse document frequency: above zero even for a term in every passage."""
        frequency = self.frequency(term)
        return math.log(1 + (self.counted - frequency + 0.5) / (frequency + 0.5))

    def count(self, query: Query) -> int:
        return int(self._searcher.search(query, 1).count)  # type: ignore[attr-defined]

    def search(self, query: Query, limit: int) -> list[Snippet]:
        """The best passages. Equal scores are ordered by document and position."""
        hits = self._searcher.search(query, max(1, min(limit, self.size)), count=False).hits
        found = [from_entry(self._searcher.doc(address), score) for score, address in hits]
        return sorted(found, key=lambda s: (-s.score, s.document_id, s.start))

    def stretch(self, document_id: str, start: int, length: int) -> list[Snippet]:
        """A document's passages that begin within the stretch, in order."""
        within = Query.range_query(SCHEMA, "start", FieldType.Unsigned, start, start + length)
        query = all_of([phrase_query("document_id", [document_id]), within])
        return sorted(self.search(query, _MAX_STRETCH_PASSAGES), key=lambda passage: passage.start)

    def unannotated(self, limit: int) -> list[Snippet]:
        return self.search(phrase_query("state", [PENDING]), limit)

    def count_unannotated(self) -> int:
        return self.count(phrase_query("state", [PENDING]))

    def titled(self, title: str, limit: int) -> list[Snippet]:
        return self.search(phrase_query("name", [name_key(title)]), limit)


def phrase_query(field: str, terms: Sequence[str]) -> Query:
    if len(terms) == 1:
        return Query.term_query(SCHEMA, field, terms[0], index_option="freq")
    return Query.phrase_query(SCHEMA, field, list(terms))


def any_of(queries: Iterable[Query]) -> Query:
    return Query.boolean_query([(Occur.Should, query) for query in queries])


def all_of(queries: Iterable[Query]) -> Query:
    return Query.boolean_query([(Occur.Must, query) for query in queries])


def near_query(field: str, term: str) -> Query:
    """The term, or one a slip or two away."""
    return Query.fuzzy_term_query(SCHEMA, field, term, distance=1 if len(term) < 5 else 2)


class Collections:
    """The collections of a data folder, each at its latest commit."""

    def __init__(self, home: Path) -> None:
        self._home = home
        self._views: dict[str, tuple[tuple[int, int], IndexView]] = {}

    def exists(self, name: str) -> bool:
        return CollectionFolder(self._home, name).exists()

    def version(self, name: str) -> str:
        return CollectionFolder(self._home, name).version()

    def view(self, name: str) -> IndexView:
        """Checks for a new commit on each call, so a change shows in the very next question."""
        folder = CollectionFolder(self._home, name)
        try:
            commit = (folder.index / "meta.json").stat()
            version = (commit.st_ino, commit.st_mtime_ns)
            if name not in self._views or self._views[name][0] != version:
                folder.require()
                index = tantivy.Index.open(str(folder.index))
                index.config_reader("manual")
                self._views[name] = (version, IndexView(index))
        except (OSError, ValueError) as error:
            self._views.pop(name, None)
            folder.require()
            raise UnavailableError(
                f"Cannot open the index of {name!r}: {error}. "
                f"Run `askline reindex --collection {name}`."
            ) from None
        return self._views[name][1]
