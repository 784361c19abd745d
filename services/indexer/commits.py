"""Handing the files of an index's latest commit to the replicas that follow it."""

from base64 import b64encode

from services.indexer.collection import StoredCollection
from shared.contracts.errors import NotFoundError
from shared.contracts.indexer_requests import Chunk, Commit
from shared.search.collection_folder import CollectionFolder
from shared.search.tantivy.commits import meta_file, segment_files

CHUNK_BYTES = 2_000_000


def read_commit(collection: StoredCollection) -> Commit:
    folder = collection.folder
    with collection.writing():
        meta = meta_file(folder).read_text()
        files = {path.name: path.stat().st_size for path in segment_files(folder, meta)}
        return Commit(manifest=folder.manifest.read_text(), meta=meta, files=files)


def read_chunk(folder: CollectionFolder, name: str, offset: int) -> Chunk:
    try:
        with (folder.index / name).open("rb") as file:
            file.seek(offset)
            return Chunk(base64=b64encode(file.read(CHUNK_BYTES)).decode())
    except FileNotFoundError:
        raise NotFoundError(f"A later commit of {folder.name!r} has replaced {name}.") from None
