"""A copy of the indexer's indexes, for a replica that shares no disk with it.

Segments never change once written, so following a commit is fetching the files that are new, and
then putting its `meta.json` in place. Readers see the old commit or the new one, never a mixture.
"""

import fcntl
import shutil
from base64 import b64decode
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from shared.contracts.errors import InputError, NotFoundError
from shared.contracts.indexer_requests import Chunk, Commit, GetChunk, GetCommit
from shared.search.collection_folder import CollectionFolder, collection_names
from shared.search.tantivy.commits import commit_version, meta_file, remove_segments
from shared.whole_files import replacing, write_whole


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
                if version and (commit_version(folder) != version or not folder.exists()):
                    self._copy(folder)

    def _copy(self, folder: CollectionFolder) -> None:
        commit = Commit.model_validate(self._ask(GetCommit(collection=folder.name)))
        folder.index.mkdir(parents=True, exist_ok=True)
        for name, size in commit.files.items():
            # After a restore, a list of deletes can differ from an earlier one of the same name.
            if name.endswith(".del") or not (folder.index / name).exists():
                self._fetch(folder, name, size)
        write_whole(meta_file(folder), commit.meta)
        write_whole(folder.manifest, commit.manifest)
        remove_segments(folder, keeping=commit.files)

    def _fetch(self, folder: CollectionFolder, name: str, size: int) -> None:
        with replacing(folder.index / name) as file:
            while file.tell() < size:
                request = GetChunk(collection=folder.name, file=name, offset=file.tell())
                if not file.write(b64decode(Chunk.model_validate(self._ask(request)).base64)):
                    raise NotFoundError(f"{name} is shorter than its commit said.")
