"""Running `askline up` from another program, such as the demo or a benchmark."""

import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import IO

from askline.settings import Settings
from askline.stack.children import ASKLINE
from askline.stack.state import running_stack
from shared.contracts.errors import UnavailableError


@dataclass(frozen=True)
class LaunchedStack:
    url: str
    process: subprocess.Popen[str]


@contextmanager
def launched_stack(
    settings: Settings, *arguments: str, log: IO[str] | None = None
) -> Iterator[LaunchedStack]:
    """A stack that is ready, and is stopped on leaving."""
    command, environment = [*ASKLINE, "up", *arguments], settings.environment()
    with subprocess.Popen(
        command, env=environment, stdout=subprocess.PIPE, stderr=log, text=True
    ) as process:
        try:
            # The first line says that it is ready.
            if not (process.stdout and process.stdout.readline()):
                raise UnavailableError("The stack stopped before it was ready. See its log.")
            state = running_stack(settings.home)
            assert state is not None
            yield LaunchedStack(state.url, process)
        finally:
            process.terminate()
