"""A copy of the indexer's indexes, for a replica that shares no disk with it.

Segments never change once written, so following a commit is fetching the files that are new, and
then putting its `meta.json` in place. Readers see the old commit or the new one, never a mixture.
"""

import fcntl
import os
import shutil
from base64 import b64decode
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from shared.contracts.errors import InputError, NotFoundError
from shared.contracts.indexer_requests import Chunk, Commit, GetChunk, GetCommit
from shared.search.collection_folder import CollectionFolder, collection_names


class Mirror:
    def __init__(self, home: Path, ask_indexer: Callable[[BaseModel], dict[str, Any]]) -> None:
        if any(CollectionFolder(home, name).documents.exists() for name in collection_names(home)):
            raise InputError(
                f"{home} holds an indexer's own collections. Give a follower a folder of its own."
            )
        home.mkdir(parents=True, exist_ok=True)
        self._home = home
        self._ask = ask_indexer

    def catch_up(self, versions: Mapping[str, str]) -> None:
        """Raises NotFoundError if a merge overtakes it; what was fetched is kept for next time."""
        with (self._home / "mirror.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            for name in set(collection_names(self._home)) - versions.keys():
                shutil.rmtree(CollectionFolder(self._home, name).path)
            for name, version in versions.items():
                folder = CollectionFolder(self._home, name)
                if version and (folder.version() != version or not folder.exists()):
                    self._copy(folder)

    def _copy(self, folder: CollectionFolder) -> None:
        commit = Commit.model_validate(self._ask(GetCommit(collection=folder.name)))
        folder.index.mkdir(parents=True, exist_ok=True)
        for name, size in commit.files.items():
            # After a restore, a list of deletes can differ from an earlier one of the same name.
            if name.endswith(".del") or not (folder.index / name).exists():
                self._fetch(folder, name, size)
        for path, text in (
            (folder.index / "meta.json", commit.meta),
            (folder.manifest, commit.manifest),
        ):
            (folder.path / "partial").write_text(text)
            (folder.path / "partial").replace(path)
        # Tantivy's readers hold this lock while they open a commit's files.
        with (folder.index / ".tantivy-meta.lock").open("a") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            for path in folder.index.iterdir():
                if path.name not in {*commit.files, "meta.json"} and not path.name.startswith("."):
                    path.unlink()

    def _fetch(self, folder: CollectionFolder, name: str, size: int) -> None:
        partial = folder.path / "partial"
        with partial.open("wb") as file:
            while file.tell() < size:
                request = GetChunk(collection=folder.name, file=name, offset=file.tell())
                if not file.write(b64decode(Chunk.model_validate(self._ask(request)).base64)):
                    raise NotFoundError(f"{name} is shorter than its commit said.")
            file.flush()
            os.fsync(file.fileno())
        partial.replace(folder.index / name)
