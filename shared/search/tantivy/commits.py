"""The files of an index's latest commit, for backups and for replicas that copy it."""

import fcntl
import hashlib
import json
from collections.abc import Collection
from pathlib import Path

from shared.search.collection_folder import CollectionFolder


def meta_file(folder: CollectionFolder) -> Path:
    """It lists the commit's segments, which never change once they are written."""
    return folder.index / "meta.json"


def commit_version(folder: CollectionFolder) -> str:
    """Changes with every commit, and is the same for a copy. Empty if there is no index."""
    try:
        return hashlib.blake2b(meta_file(folder).read_bytes(), digest_size=8).hexdigest()
    except OSError:
        return ""


def segment_files(folder: CollectionFolder, meta: str) -> list[Path]:
    segments = {segment["segment_id"].replace("-", "") for segment in json.loads(meta)["segments"]}
    return sorted(p for p in folder.index.iterdir() if p.name.partition(".")[0] in segments)


def commit_files(folder: CollectionFolder) -> list[Path]:
    """All that a copy of the index needs."""
    meta = meta_file(folder)
    return [meta, *folder.index.glob(".managed.json"), *segment_files(folder, meta.read_text())]


def remove_segments(folder: CollectionFolder, keeping: Collection[str]) -> None:
    # Tantivy's readers hold this lock while they open a commit's files.
    with (folder.index / ".tantivy-meta.lock").open("a") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        for path in set(folder.index.iterdir()) - {meta_file(folder)}:
            if path.name not in keeping and not path.name.startswith("."):
                path.unlink()
