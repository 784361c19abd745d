"""A supervised process."""

import contextlib
import ctypes
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

# -P keeps a "shared" or "services" folder in the working directory off the import path.
ASKLINE = (sys.executable, "-P", "-m", "askline")
MAX_RESTART_DELAY = 10.0
# A process that lived this long was not in a crash loop.
STEADY_SECONDS = 15.0
_PR_SET_PDEATHSIG = 1
_LIBC = ctypes.CDLL(None) if sys.platform == "linux" else None


@dataclass
class Child:
    service: str
    command: list[str]
    environment: dict[str, str]
    inherits: tuple[int, ...] = ()
    niceness: int = 0
    process: subprocess.Popen[bytes] | None = field(default=None, init=False)
    start_at: float = field(default=0.0, init=False)
    deaths: int = field(default=0, init=False)
    _delay: float = field(default=0.0, init=False)

    def start(self) -> None:
        # Its own group: Ctrl-C reaches only the supervisor, which stops services in order.
        self.process = subprocess.Popen(
            self.command,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            # Logs go to standard error; Celery says only its goodbyes here.
            stdout=subprocess.DEVNULL,
            pass_fds=self.inherits,
            process_group=0,
            preexec_fn=self._prepare,
        )
        self.start_at = time.monotonic()

    def reap(self) -> int | None:
        """If the process has ended, clear up after it, set when to restart, and give its status."""
        if self.process is None or (status := self.process.poll()) is None:
            return None
        self._kill_group()
        self.deaths += 1
        now = time.monotonic()
        steady = now - self.start_at > STEADY_SECONDS
        self._delay = 0.0 if steady else min(MAX_RESTART_DELAY, 2 * self._delay + 0.25)
        self.start_at = now + self._delay
        return status

    def _prepare(self) -> None:
        os.nice(self.niceness)
        # Or a terminal set to `tostop` would stop a background group at its first log line.
        signal.signal(signal.SIGTTOU, signal.SIG_IGN)
        # On Linux, nothing is left behind even when the supervisor is killed outright.
        if _LIBC:
            _LIBC.prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)

    def _kill_group(self) -> None:
        if self.process:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
            self.process = None

    @staticmethod
    def stop_all(
        children: Sequence["Child"], grace_seconds: float, in_a_hurry: Callable[[], bool]
    ) -> None:
        """Ask the processes to finish their work, and kill what is left after the grace period."""
        running = [child.process for child in children if child.process]
        for process in running:
            process.terminate()
        deadline = time.monotonic() + grace_seconds
        while time.monotonic() < deadline and any(p.poll() is None for p in running):
            if in_a_hurry():
                break
            time.sleep(0.05)
        for child in children:
            child._kill_group()


def release_freed_memory() -> None:
    """Loading a model frees several megabytes, which glibc would keep from other processes."""
    if trim := getattr(_LIBC, "malloc_trim", None):
        trim(0)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
