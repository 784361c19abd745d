"""The run and the report of `askline bench`."""

import time
from collections.abc import Sequence
from itertools import islice
from typing import Any

from askline.evaluation.load_generator import (
    UNREACHED,
    Body,
    by_stage,
    loading,
    per_second,
    summarize,
)
from askline.output.terminal import tell
from shared.contracts.errors import InputError, UnavailableError, error_for

# Unless a rate is given, the load is this share of the capacity.
LOAD_SHARE = 0.7
CAPACITY_SECONDS = 10


async def run_load_test(
    url: str,
    key: str | None,
    bodies: Sequence[Body],
    rate: float | None,
    seconds: float,
    concurrency: int,
) -> dict[str, Any]:
    if len(bodies) < 4:
        raise InputError("A load test needs more different questions: hundreds, if you have them.")
    questions, capacity, limiting = iter(bodies), None, None
    async with loading(url, key) as load:
        first = await load.send("/v1/ask", next(questions))
        if first.status == UNREACHED:
            raise UnavailableError(f"Cannot reach a gateway at that URL: {first.body['detail']}.")
        if first.status != 200:
            raise error_for(first.status, first.body.get("detail", f"HTTP {first.status}"))
        if rate is None:
            some = load.during(CAPACITY_SECONDS, islice(questions, len(bodies) // 3))
            began = time.monotonic()
            capacity = round(per_second(await load.closed_loop(some, concurrency)), 1)
            limiting = (await load.send(_stages(time.monotonic() - began))).body.get("bottleneck")
            rate = max(0.1, LOAD_SHARE * capacity)
        samples = await load.open_loop(questions, rate, seconds)
        seen = await load.send(_stages(seconds))
    if not samples:
        raise InputError("No question fell due. Raise --rate or --seconds.")
    if next(questions, None) is None:
        tell(f"The {len(bodies):,} questions ran out early. None is asked twice.")
    stages = by_stage(samples)
    for name, activity in seen.body.get("stages", {}).items():
        if name in stages:
            stages[name] |= {figure: activity[figure] for figure in ("replicas", "utilisation")}
    return {
        "capacity": capacity,
        "rate": round(rate, 1),
        **summarize(samples),
        "stages": stages,
        "bottleneck": seen.body.get("bottleneck"),
        "bottleneck_at_capacity": limiting,
    }


def _stages(seconds: float) -> str:
    return f"/v1/stages?seconds={min(60, max(2, int(seconds)))}"


def describe_load_test(report: dict[str, Any]) -> str:
    row = "{:25}{:>9}{:>10}{:>10}{:>9}{:>9}{:>7}".format
    times = ("wait_p50_ms", "wait_p95_ms", "run_p50_ms", "run_p95_ms")
    outcomes = ", ".join(f"{report[name]:,} {name}" for name in ("answered", "refused", "failed"))
    lines = [
        *([f"Capacity: {report['capacity']} questions a second."] if report["capacity"] else []),
        f"Offered {report['rate']} a second: {outcomes}.",
        "Milliseconds to an answer: p50 {p50_ms}, p95 {p95_ms}, p99 {p99_ms}.".format_map(report),
        "",
        row("STAGE", "REPLICAS", "WAIT P50", "WAIT P95", "RUN P50", "RUN P95", "BUSY"),
    ]
    for name, stage in report["stages"].items():
        busy = f"{stage['utilisation']:.0%}" if "utilisation" in stage else "-"
        lines.append(
            row(name, stage.get("replicas", "-"), *(f"{stage[t]:.1f}" for t in times), busy)
        )
    lines += ["", f"Bottleneck: {report['bottleneck'] or 'none at this rate'}."]
    if limiting := report["bottleneck_at_capacity"]:
        lines.append(f"At capacity, the bottleneck was {limiting}.")
    return "\n".join(lines)
