"""The files of an index's latest commit, for backups and for replicas that copy it."""

import fcntl
import hashlib
import json
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from shared.search.collection_folder import CollectionFolder
from shared.search.tantivy.vector_segments import SUFFIX

# Tantivy's list of the files that it may delete once no commit needs them.
MANAGED = ".managed.json"


def meta_file(folder: CollectionFolder) -> Path:
    """It lists the commit's segments, which never change once they are written."""
    return folder.index / "meta.json"


def commit_version(folder: CollectionFolder) -> str:
    """Changes with every commit, and is the same for a copy. Empty if there is no index."""
    try:
        return hashlib.blake2b(meta_file(folder).read_bytes(), digest_size=8).hexdigest()
    except OSError:
        return ""


def vector_paths(folder: CollectionFolder) -> list[Path]:
    return sorted(folder.index.glob(f"*{SUFFIX}"))


def segment_files(folder: CollectionFolder, meta: str) -> list[Path]:
    """Those of the words, and those of the vectors."""
    segments = {segment["segment_id"].replace("-", "") for segment in json.loads(meta)["segments"]}
    words = sorted(p for p in folder.index.iterdir() if p.name.partition(".")[0] in segments)
    return words + vector_paths(folder)


def commit_files(folder: CollectionFolder) -> list[Path]:
    """All that a copy of the index needs."""
    meta = meta_file(folder)
    return [meta, *folder.index.glob(MANAGED), *segment_files(folder, meta.read_text())]


def remove_segments(folder: CollectionFolder, keeping: Collection[str]) -> None:
    with opening_lock(folder):
        for path in set(folder.index.iterdir()) - {meta_file(folder)}:
            if path.name not in keeping and not path.name.startswith("."):
                path.unlink()


@contextmanager
def opening_lock(folder: CollectionFolder) -> Iterator[None]:
    """Held to open a commit's files, by Tantivy's own readers too, and to remove any."""
    with (folder.index / ".tantivy-meta.lock").open("a") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield
