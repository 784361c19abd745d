"""What a parser can do to its own process, and to nothing else."""

import io
import os
import signal
import time

import pytest

from services.indexer.formats import isolation
from services.indexer.formats.files import File, FileError, ReadOptions


def isolated(read):
    file = File("a.odt", ".odt", io.BytesIO(b"content"), 7, ReadOptions())
    return isolation.isolated(file, read), file.notes


def test_the_result_and_the_notes_come_back():
    def read(file):
        file.note("it is short.")
        return file.rewound().read(), os.getpid()

    (content, process), notes = isolated(read)
    assert (content, notes) == (b"content", ["it is short."])
    assert process != os.getpid()


def refuse(file):
    raise file.error("it is upside down.", "page 2")


@pytest.mark.parametrize(
    ("read", "cause"),
    [
        (refuse, "a.odt: page 2: it is upside down"),
        (lambda file: 1 / 0, r"damaged, or is not really a .odt file \(ZeroDivisionError\)"),
        (lambda file: os.kill(os.getpid(), signal.SIGKILL), "damaged, or needs over"),
        (lambda file: bytes(2 * isolation.MEMORY_BYTES), "needs over 2,000 MB"),
        (lambda file: time.sleep(60), "takes over 1 seconds"),
    ],
)
def test_a_fault_a_crash_or_a_hang_is_that_files_failure(read, cause, monkeypatch):
    monkeypatch.setattr(isolation, "FILE_SECONDS", 1)
    with pytest.raises(FileError, match=cause):
        isolated(read)
