"""The memory and processor time of a running stack."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import psutil

from askline.stack.state import running_stack


def pids(home: Path, service: str) -> list[int]:
    stack = running_stack(home)
    return [p.pid for p in stack.processes if p.service == service] if stack else []


def megabytes(home: Path, kind: str = "pss") -> dict[str, float]:
    """By service. `pss` divides shared pages among their users; `anonymous` leaves out files."""

    def measure(process: psutil.Process) -> float:
        rollup = Path(f"/proc/{process.pid}/smaps_rollup").read_text().lower()
        return int(rollup.partition(f"\n{kind}:")[2].split()[0]) / 1000

    return _by_service(home, measure)


def processor_seconds(home: Path) -> dict[str, float]:
    return _by_service(home, seconds_used)


def seconds_used(process: psutil.Process) -> float:
    """Its own processor time, in user and system mode, without its children's."""
    return sum(process.cpu_times()[:2])


def _by_service(home: Path, measure: Callable[[psutil.Process], float]) -> dict[str, float]:
    """A service's forks count with it, and the supervisor is `up`."""
    totals: dict[str, float] = defaultdict(float)
    stack, supervisor = running_stack(home), None
    for state in stack.processes if stack else ():
        with suppress(psutil.Error, OSError):
            process = psutil.Process(state.pid)
            supervisor = process.parent()
            for each in (process, *process.children(recursive=True)):
                totals[state.service] += measure(each)
    return dict(totals) | ({"up": measure(supervisor)} if supervisor else {})
