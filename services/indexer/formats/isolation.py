"""Reading a file in a child process, so that a crash or a hang costs that file alone."""

import gc
import math
import os
import pickle
import resource
import signal
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NoReturn, TypeVar

from services.indexer.formats.files import File, FileError

MEMORY_BYTES = 2_000_000_000
FILE_SECONDS = 30
SECONDS_PER_MB = 5

Found = TypeVar("Found")


def isolated(file: File, read: Callable[[File], Found], time_limit: str = "") -> Found:
    """What `read` gives, with its notes.

    A reader that sets its own limit with `allow` passes the message for it as `time_limit`.
    """
    seconds = FILE_SECONDS + SECONDS_PER_MB * (file.size // 1_000_000)
    source, sink = os.pipe()
    file.content.flush()
    if not (child := os.fork()):
        os.close(source)
        _work(file, read, seconds, sink)
    os.close(sink)
    try:
        with os.fdopen(source, "rb") as pipe:
            reply = pipe.read()
    except BaseException:
        os.kill(child, signal.SIGKILL)
        raise
    finally:
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    # The child has moved the position that the two share, and no buffer here knows of it.
    file.content.seek(0, os.SEEK_END)
    if status == -signal.SIGALRM:
        raise file.error(time_limit or f"it takes over {seconds} seconds to read, the limit.")
    if status:
        raise file.error(f"it is damaged, or needs over {MEMORY_BYTES / 1e6:,.0f} MB to read.")
    found: Found
    found, refusal, file.notes[:] = pickle.loads(reply)
    if refusal:
        raise file.error(refusal)
    return found


def allow(seconds: float) -> None:
    """In the child: the time that it has from now on."""
    signal.alarm(math.ceil(seconds))


def _work(file: File, read: Callable[[File], object], seconds: int, sink: int) -> NoReturn:
    status = 1
    try:
        # Only Linux says how much is mapped already.
        with suppress(OSError, ValueError):
            mapped = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
            resource.setrlimit(resource.RLIMIT_AS, (mapped + MEMORY_BYTES,) * 2)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        # The process is short-lived, and collecting would copy all of the parent's pages.
        gc.disable()
        allow(seconds)
        found, refusal = None, ""
        try:
            found = read(file)
        except FileError as error:
            refusal = error.reason
        except MemoryError:
            raise
        except Exception as error:  # Parsers raise whatever a damaged file leads them to.
            refusal = (
                f"it is damaged, or is not really a {file.kind} file ({type(error).__name__})."
            )
        allow(0)
        with os.fdopen(sink, "wb") as pipe:
            pickle.dump((found, refusal, file.notes), pipe)
        status = 0
    finally:
        os._exit(status)
