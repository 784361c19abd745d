"""Writing a file so that readers see the old one or all of the new, even after a crash."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO


@contextmanager
def replacing(path: Path, private: bool = False) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` on leaving. Only its owner can read a `private` one."""
    partial = path.with_name(f"{path.name}.partial")
    try:
        # One that a crash left behind may have other permissions.
        partial.unlink(missing_ok=True)
        partial.touch(0o600 if private else 0o666)
        with partial.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_whole(path: Path, content: str | bytes, private: bool = False) -> None:
    with replacing(path, private) as file:
        file.write(content.encode() if isinstance(content, str) else content)
