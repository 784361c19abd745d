"""Adding the other layers to passages that are indexed by their words."""

from collections.abc import Sequence

from services.indexer.writer import index_writer, locked_store, require_room
from shared.contracts.job import Snippet
from shared.search.collection_folder import CollectionFolder
from shared.search.tantivy.index import Collections, phrase_query
from shared.search.tantivy.schema import passage_key, to_entry


def store_annotations(folder: CollectionFolder, annotated: Sequence[Snippet]) -> None:
    """A passage that was deleted, replaced or annotated in the meantime is left as it is."""
    by_key = {passage_key(passage): passage.annotation for passage in annotated}
    require_room(folder, sum(len(passage.text) for passage in annotated))
    with locked_store(folder), index_writer(folder) as writer:
        index = Collections(folder.home).view(folder.name)
        for key, annotation in by_key.items():
            # The entry is read again because its title or URL may have changed.
            for current in index.search(phrase_query("key", [key]), 1):
                writer.delete_documents_by_term("key", key)
                writer.add_document(to_entry(current.but(annotation=annotation)))
