"""The files under the paths that a user names."""

import os
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from shared.contracts.errors import InputError

# What systems and editors leave beside people's files.
_HIDDEN = (".", "~$", "__MACOSX", "Thumbs.db", "desktop.ini")


@dataclass
class Listing:
    """`origin` is the absolute path that was named. Files go by their path within it."""

    origin: str
    is_folder: bool
    files: dict[str, Path] = field(default_factory=dict)
    hidden: list[Path] = field(default_factory=list)
    unreadable: dict[Path, str] = field(default_factory=dict)


def list_files(path: Path, home: Path) -> Listing:
    """Links are followed, each folder once. The data folder is never entered."""
    if not path.exists():
        raise InputError(f"{path}: no such file or folder.")
    listing = Listing(_as_text(str(path.resolve())), path.is_dir())
    for file in _walk(path, listing, {home.resolve()}) if listing.is_folder else [path]:
        name = _as_text(file.relative_to(path).as_posix() if listing.is_folder else path.name)
        if listing.files.setdefault(name, file) != file:
            listing.unreadable[file] = "another file's name differs only in how accents are stored."
    return listing


def _walk(folder: Path, listing: Listing, seen: set[Path]) -> Iterator[Path]:
    seen.add(folder.resolve())
    try:
        # Links come last, so that a folder goes by its own name.
        entries = sorted(folder.iterdir(), key=lambda entry: (entry.is_symlink(), entry))
    except OSError as error:
        listing.unreadable[folder] = f"it cannot be read: {error.strerror}."
        return
    for entry in entries:
        if entry.name.startswith(_HIDDEN) or (entry.is_dir() and entry.resolve() in seen):
            listing.hidden.append(entry)
        elif entry.is_dir():
            yield from _walk(entry, listing, seen)
        elif entry.is_file():
            yield entry
        else:
            listing.unreadable[entry] = "it is a broken link, or not an ordinary file."


def _as_text(name: str) -> str:
    """The same on every system, and valid even if the name is in an old code page."""
    raw = os.fsencode(name)
    try:
        return unicodedata.normalize("NFC", raw.decode())
    except UnicodeError:
        return raw.decode("latin-1")
