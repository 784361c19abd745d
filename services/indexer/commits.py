"""The files of an index's latest commit, for backups and for replicas that follow it."""

import json
from base64 import b64encode
from pathlib import Path

from services.indexer.writer import locked_store
from shared.contracts.errors import NotFoundError
from shared.contracts.indexer_requests import Chunk, Commit
from shared.search.collection_folder import CollectionFolder

CHUNK_BYTES = 2_000_000


def read_commit(folder: CollectionFolder) -> Commit:
    with locked_store(folder):
        meta = (folder.index / "meta.json").read_text()
        files = {path.name: path.stat().st_size for path in segment_files(folder, meta)}
        return Commit(manifest=folder.manifest.read_text(), meta=meta, files=files)


def segment_files(folder: CollectionFolder, meta: str) -> list[Path]:
    segments = {segment["segment_id"].replace("-", "") for segment in json.loads(meta)["segments"]}
    return sorted(p for p in folder.index.iterdir() if p.name.partition(".")[0] in segments)


def read_chunk(folder: CollectionFolder, name: str, offset: int) -> Chunk:
    try:
        with (folder.index / name).open("rb") as file:
            file.seek(offset)
            return Chunk(base64=b64encode(file.read(CHUNK_BYTES)).decode())
    except FileNotFoundError:
        raise NotFoundError(f"A later commit of {folder.name!r} has replaced {name}.") from None
