"""What `askline status` says."""

from typing import Any

from askline.output.counts import counted
from askline.stack.state import StackState
from shared.observability.activity import CellActivity, Survey
from shared.plans.stages import STAGES

# The number of passages that wait, by collection.
Waiting = dict[str, int]


def status_json(
    stack: StackState | None, seen: Survey, unembedded: Waiting, unannotated: Waiting
) -> dict[str, Any]:
    return {
        "url": stack.url if stack else None,
        "ready": not seen.idle_stages,
        "processes": [process.model_dump() for process in stack.processes] if stack else [],
        "queues": {name: stage.backlog for name, stage in seen.stages.items()},
        "unembedded": unembedded,
        "unannotated": unannotated,
        **seen.model_dump(),
    }


def status_text(
    stack: StackState | None, seen: Survey, unembedded: Waiting, unannotated: Waiting
) -> str:
    processes = stack.processes if stack else []
    row = "{:25}{:>9}{:>9}{:>9}{:>9}{:>9}{:>7}  {}".format
    lines = [row("SERVICE", "REPLICAS", "BACKLOG", "P50 MS", "P95 MS", "WAIT P95", "BUSY", "PIDS")]
    for name in dict.fromkeys([*(process.service for process in processes), *seen.stages]):
        pids = " ".join(str(process.pid) for process in processes if process.service == name)
        cells = [""] * 6
        if stage := seen.stages.get(name):
            times = (stage.p50_ms, stage.p95_ms, stage.wait_p95_ms)
            cells = [
                str(stage.replicas) if stage.consuming else "DOWN",
                f"{stage.backlog:,}",
                *("-" if time is None else f"{time:,.0f}" for time in times),
                f"{stage.utilisation:.0%}",
            ]
        lines.append(row(name, *cells, pids).rstrip())
    lines += [
        "",
        f"{seen.questions_per_second:g} questions a second over the last "
        f"{seen.window_seconds:.0f} s; {seen.in_flight:,} in flight.",
        _bottleneck(seen),
    ]
    lines += (f"Cell {name}: {_cell(cell)}." for name, cell in seen.cells.items())
    if seen.batch_backlog:
        lines.append(f"Batches: {counted(seen.batch_backlog, 'question')} to go.")
    for work, waiting in (("Making vectors for", unembedded), ("Annotating", unannotated)):
        lines += [
            f"{work} {name}: {counted(n, 'passage')} to go." for name, n in waiting.items() if n
        ]
    if seen.failed_jobs:
        verb = "is" if seen.failed_jobs == 1 else "are"
        lines.append(f"{counted(seen.failed_jobs, 'failed job')} {verb} kept. See `askline jobs`.")
    if stack:
        lines.append(f"Gateway: {stack.url}")
    return "\n".join(lines)


def _cell(cell: CellActivity) -> str:
    if not cell.up:
        return "DOWN, as its broker does not answer"
    trouble = f"; no worker for {', '.join(cell.idle_stages)}" if cell.idle_stages else ""
    trouble = trouble or (f"; held up by {cell.bottleneck}" if cell.bottleneck else "")
    return (
        f"{cell.questions_per_second:g} questions a second, {cell.in_flight:,} in flight{trouble}"
    )


def _bottleneck(seen: Survey) -> str:
    if not seen.bottleneck:
        busiest = max(STAGES, key=lambda name: seen.stages[name].utilisation)
        if not (busy := seen.stages[busiest].utilisation):
            return "Bottleneck: none, as no stage had work."
        return f"Bottleneck: none. The busiest stage, {busiest}, is {busy:.0%} busy."
    name, stage = seen.bottleneck, seen.stages[seen.bottleneck]
    if not stage.consuming:
        return f"Bottleneck: {name}, which has no worker."
    return f"Bottleneck: {name}. Try `askline scale {name}={stage.replicas + 1}`."
