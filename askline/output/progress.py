"""Progress, on standard error: a bar on a terminal, and elsewhere a line now and then."""

import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

T = TypeVar("T")

LINE_SECONDS = 10


class Meter:
    def __init__(self, bar: Progress, label: str, total: int, done: int) -> None:
        self._bar, self._label, self._total, self._done = bar, label, total, done
        self._task = bar.add_task(label, total=total, completed=done)
        self._extra, self._aside = 0, ""
        self._told_at = time.monotonic()

    def advance(self) -> None:
        self._done += 1
        self._show()

    def also(self, count: int, unit: str) -> None:
        """Count something finer than the steps, for when one step is long."""
        self._extra += count
        self._aside = f" ({self._extra:,} {unit})"
        self._show()

    def _show(self) -> None:
        if not self._bar.disable:
            self._bar.update(
                self._task, completed=self._done, description=self._label + self._aside
            )
        elif time.monotonic() > self._told_at + LINE_SECONDS:
            self._told_at = time.monotonic()
            line = f"{self._label}: {self._done:,} of {self._total:,}{self._aside}"
            print(line, file=sys.stderr, flush=True)


@contextmanager
def progress(label: str, total: int, done: int = 0) -> Iterator[Meter]:
    console = Console(stderr=True)
    bar = Progress(
        *Progress.get_default_columns(),
        MofNCompleteColumn(),
        console=console,
        transient=True,
        disable=not console.is_terminal or total == 0,
        # Rich would otherwise send what is meant for a pipe to the terminal.
        redirect_stdout=sys.stdout.isatty(),
    )
    meter = Meter(bar, label, total, done)
    if bar.disable:
        yield meter
        return
    with bar:
        yield meter


def with_progress(items: Iterable[T], label: str, total: int, done: int = 0) -> Iterator[T]:
    with progress(label, total, done) as meter:
        for item in items:
            yield item
            meter.advance()
