"""Collections to a tar file, and back."""

import json
import os
import re
import shutil
import tarfile
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from io import BytesIO
from pathlib import Path

from services.indexer.collection import FolderCollection, locked
from services.indexer.document_store import DocumentStore
from services.indexer.feedback.archive import FILE_NAME, read_archived, write_archived
from services.indexer.feedback.stores import open_feedback
from services.indexer.writer import catch_up
from shared.contracts.errors import InputError
from shared.contracts.feedback import Feedback
from shared.search.collection_folder import CollectionFolder
from shared.search.stores import open_store
from shared.search.tantivy.commits import commit_files
from shared.settings import DataSettings
from shared.whole_files import replacing

# Format 1 has no feedback.
FORMAT = 2
_LABEL = "backup.json"
_MEMBER = re.compile(
    r"collections/[a-z0-9][\w.-]*/"
    r"(collection\.json|documents\.sqlite|feedback\.jsonl|index/\.?\w[\w.]*)",
    re.ASCII,
)


def back_up(settings: DataSettings, names: Sequence[str], target: Path) -> None:
    """Each collection is copied at one commit. Only a folder's writers wait meanwhile."""
    try:
        with (
            replacing(target) as file,
            tarfile.open(
                fileobj=file, mode="w:gz" if target.suffix in (".gz", ".tgz") else "w"
            ) as archive,
        ):
            for name in names:
                with _as_folder(settings, name, target.parent) as folder:
                    _add_collection(archive, folder)
                _add_feedback(archive, settings, name)
            # Last, so that an archive that was cut short is known by its absence.
            label = json.dumps({"format": FORMAT, "collections": list(names)}).encode()
            entry = tarfile.TarInfo(_LABEL)
            entry.size = len(label)
            archive.addfile(entry, BytesIO(label))
    except OSError as error:
        raise InputError(f"Cannot write {target}: {error.strerror}.") from None


@contextmanager
def _as_folder(settings: DataSettings, name: str, room: Path) -> Iterator[CollectionFolder]:
    if not settings.database_url:
        yield CollectionFolder(settings.home, name)
        return
    from services.indexer.postgres.moving import copy_to_folder
    from shared.database.transactions import database_at

    with tempfile.TemporaryDirectory(dir=room, prefix=".backup-") as scratch:
        copy = FolderCollection(DataSettings(home=Path(scratch)), name)
        copy_to_folder(database_at(settings.database_url), copy)
        yield copy.folder


def _add_collection(archive: tarfile.TarFile, folder: CollectionFolder) -> None:
    folder.require()
    with locked(folder), closing(DocumentStore(folder.documents)) as store:
        store.count()  # A read rolls back whatever a killed writer left half done.
        for path in (folder.manifest, folder.documents, *commit_files(folder)):
            archive.add(path, path.relative_to(folder.home).as_posix())


def _add_feedback(archive: tarfile.TarFile, settings: DataSettings, name: str) -> None:
    with tempfile.TemporaryFile() as file:
        write_archived(open_feedback(settings), name, file)
        entry = tarfile.TarInfo(f"collections/{name}/{FILE_NAME}")
        entry.size = file.tell()
        file.seek(0)
        if entry.size:
            archive.addfile(entry, file)


def restore(settings: DataSettings, source: Path, only: Sequence[str], replace: bool) -> list[str]:
    """Everything is unpacked and checked before any collection is touched.

    Feedback is added to what is there, since newer feedback could not be made again.
    """
    # A folder takes its place by a rename, which cannot cross file systems.
    if room := None if settings.database_url else settings.home:
        room.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=room, prefix=".restore-") as scratch:
        staging = Path(scratch)
        held = _unpack(source, staging)
        names = list(only or held)
        if missing := [name for name in names if name not in held]:
            raise InputError(f"{source} has no {missing[0]!r}. It has: {', '.join(held)}.")
        if not replace and (taken := sorted({*names} & {*open_store(settings).names()})):
            raise InputError(
                f"{', '.join(taken)}: already in {settings.place}. Give --replace to overwrite."
            )
        for name in names:
            _check(FolderCollection(DataSettings(home=staging), name), source)
        feedback = [each for n in names for each in _take_feedback(staging, n, source)]
        if feedback:
            open_feedback(settings).put(feedback)
        for name in names:
            _install(FolderCollection(DataSettings(home=staging), name), settings)
    return names


def _unpack(source: Path, staging: Path) -> list[str]:
    try:
        with tarfile.open(source) as archive:
            for member in archive:
                content = archive.extractfile(member) if member.isreg() else None
                if not content or not (member.name == _LABEL or _MEMBER.fullmatch(member.name)):
                    raise InputError(f"{source} is not an Askline backup: it has {member.name!r}.")
                (staging / member.name).parent.mkdir(parents=True, exist_ok=True)
                with (staging / member.name).open("wb") as file:
                    shutil.copyfileobj(content, file)
                    file.flush()
                    os.fsync(file.fileno())
    except (tarfile.TarError, EOFError):
        raise InputError(f"{source} is not a tar file, or is cut short.") from None
    try:
        label = json.loads((staging / _LABEL).read_bytes())
        if label["format"] not in range(1, FORMAT + 1):
            raise InputError(f"{source} has format {label['format']}. Upgrade Askline.")
        return list(label["collections"])
    except (OSError, ValueError, KeyError, TypeError):
        raise InputError(f"{source} is not an Askline backup, or is cut short.") from None


def _check(collection: FolderCollection, source: Path) -> None:
    with collection.documents() as store:
        if not store.is_sound():
            raise InputError(f"The documents of {collection.name!r} in {source} are damaged.")
    catch_up(collection)
    collection.index()


def _take_feedback(staging: Path, name: str, source: Path) -> list[Feedback]:
    path = CollectionFolder(staging, name).path / FILE_NAME
    feedback = list(read_archived(path, name, source)) if path.exists() else []
    path.unlink(missing_ok=True)
    return feedback


def _install(staged: FolderCollection, settings: DataSettings) -> None:
    if not settings.database_url:
        _swap_in(staged.folder, CollectionFolder(settings.home, staged.name))
        return
    from services.indexer.postgres.moving import copy_to_database
    from shared.database.transactions import database_at

    copy_to_database(staged, database_at(settings.database_url))


def _swap_in(new: CollectionFolder, folder: CollectionFolder) -> None:
    with locked(folder):
        # The same lock file, so that a writer waiting for it holds the new folder's lock.
        new.lock.unlink()
        new.lock.hardlink_to(folder.lock)
        folder.path.rename(new.home / f"replaced-{folder.name}")
        new.path.rename(folder.path)
