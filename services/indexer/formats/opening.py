"""Opening a file, through gzip if need be, within the limits on expansion."""

import gzip
import os
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path, PurePath
from typing import BinaryIO, cast

from services.indexer.formats.files import File, FileError, ReadOptions

# Text compresses about fivefold and a spreadsheet twentyfold. Small files may expand freely.
MAX_EXPANSION = 200
FREE_EXPANSION_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 1_000_000_000

ENCRYPTED = "it is encrypted. Save a copy without the password."

_BLOCK = 1 << 20
_GZIP, _OLE = b"\x1f\x8b", b"\xd0\xcf\x11\xe0"


def kind_of(name: str) -> str:
    return PurePath(name.lower().removesuffix(".gz")).suffix


def stem_of(name: str) -> str:
    """Less its folders and its extension. It is the title of a document that has no other."""
    return PurePath(name[:-3] if name.lower().endswith(".gz") else name).stem


@contextmanager
def open_path(path: Path, read_options: ReadOptions) -> Iterator[File]:
    with ExitStack() as stack:
        try:
            content: BinaryIO = stack.enter_context(path.open("rb"))
            if not content.seekable():
                shutil.copyfileobj(content, content := stack.enter_context(_scratch()))
        except FileNotFoundError:
            raise FileError(str(path), "no such file.") from None
        except OSError as error:
            raise FileError(str(path), f"it cannot be read: {error.strerror}.") from None
        yield stack.enter_context(open_content(str(path), content, read_options))


@contextmanager
def open_content(name: str, content: BinaryIO, read_options: ReadOptions) -> Iterator[File]:
    file = File(name, kind_of(name), content, content.seek(0, os.SEEK_END), read_options)
    if file.rewound().read(2) != _GZIP:
        yield file
        return
    with _scratch() as expanded:
        try:
            with gzip.open(file.rewound()) as stream:
                while block := stream.read(_BLOCK):
                    expanded.write(block)
                    check_expansion(file, expanded.tell(), content.tell())
        except (gzip.BadGzipFile, EOFError, zlib.error):
            raise file.error("its gzip data is damaged or cut short.") from None
        yield File(name, file.kind, expanded, expanded.tell(), read_options)


def is_compound(file: File) -> bool:
    """The container of Office 97, of Outlook's messages, and of any encrypted Office file."""
    return file.rewound().read(4) == _OLE


def is_zipped(file: File) -> bool:
    return file.rewound().read(2) == b"PK"


def check_archive(file: File) -> None:
    """By the archive's directory, before anything is unpacked; zipfile holds parts to it."""
    if is_compound(file):
        raise file.error(ENCRYPTED)
    try:
        with zipfile.ZipFile(file.content) as archive:
            expanded = sum(part.file_size for part in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
        raise file.error(f"it is damaged, or is not really a {file.kind} file.") from None
    check_expansion(file, expanded, file.size)
    if expanded > MAX_UNPACKED_BYTES:
        raise file.error(f"it unpacks to over {MAX_UNPACKED_BYTES / 1e6:,.0f} MB. Split it.")


def check_expansion(file: File, expanded: int, packed: int) -> None:
    if expanded > max(FREE_EXPANSION_BYTES, MAX_EXPANSION * packed):
        raise file.error(f"it expands over {MAX_EXPANSION} times, which is the limit.")


def _scratch() -> BinaryIO:
    return cast(BinaryIO, tempfile.SpooledTemporaryFile(8 * _BLOCK))
