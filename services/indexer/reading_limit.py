"""The limit on the time in which an upload's files are read."""

import signal
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import NoReturn

from services.indexer.formats.files import File, FileError
from shared.contracts.indexer_requests import ReadingLimit


class _OutOfTime(BaseException):
    """Not an `Exception`, which a reader might take for a sign of a damaged file."""


@contextmanager
def within(limit: ReadingLimit, name: str, opened: AbstractContextManager[File]) -> Iterator[File]:
    """The file fails, like any that cannot be read, if it is still open at the deadline.

    Its documents are stored only once it is closed, so the alarm never cuts a write short.
    """
    cause = f"the upload reached its limit of {limit.seconds:,} seconds"
    if (left := limit.deadline - time.time()) <= 0:
        raise FileError(name, f"{cause} before this file's turn. It is not stored: send it again.")
    previous = signal.signal(signal.SIGALRM, _interrupt)
    try:
        try:
            signal.setitimer(signal.ITIMER_REAL, left)
            with opened as file:
                yield file
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
    except _OutOfTime:
        raise FileError(
            name,
            f"{cause} while this file was being read. None of it is stored. Send it by itself or "
            "in parts, raise ASKLINE_UPLOAD_SECONDS, or use `askline ingest`, which has no limit.",
        ) from None
    finally:
        signal.signal(signal.SIGALRM, previous)


def _interrupt(*_: object) -> NoReturn:
    raise _OutOfTime
