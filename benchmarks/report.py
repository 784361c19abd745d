"""A run's rows as Markdown tables, with a sizing estimate and a plot."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path

from benchmarks.rows import Row

RATES = (100, 1000, 10_000)
UTILISATION = 0.7


def write_report(results: Mapping[str, Sequence[Row]], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    sections = dict(results)
    if compared := dict(results.get("compare", ())):
        sections["sizing, an estimate: cores at 70% busy"] = _sizing(compared["cost of accurate"])
        _plot({n: row for n, row in compared.items() if "f1" in row}, folder / "throughput.svg")
    parts = (part for name, rows in sections.items() for part in (f"## {name}", *_tables(rows)))
    (folder / "results.md").write_text("\n\n".join(parts) + "\n")


def _tables(rows: Sequence[Row]) -> Iterator[str]:
    """One for each set of figures."""
    shapes = list(dict.fromkeys(tuple(figures) for _, figures in rows))
    ordered = sorted(rows, key=lambda row: shapes.index(tuple(row[1])))
    for names, alike in groupby(ordered, key=lambda row: tuple(row[1])):
        lines = [["", *names], ["---"] * (len(names) + 1)]
        lines += [
            [name, *(f"{round(v, 2):,g}" for v in figures.values())] for name, figures in alike
        ]
        yield "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _sizing(costs: Mapping[str, float]) -> list[Row]:
    return [
        (
            service.removesuffix(" ms"),
            {f"{r:,} a second": max(1, math.ceil(r * ms / 1000 / UTILISATION)) for r in RATES},
        )
        for service, ms in costs.items()
    ]


def _plot(systems: Mapping[str, Mapping[str, float]], path: Path) -> None:
    import matplotlib
    from matplotlib.figure import Figure

    ours = {n.removeprefix("askline "): row for n, row in systems.items() if "askline" in n}
    peers = {name: systems[name] for name in ("plain loop", "haystack")}
    figure = Figure(figsize=(6.4, 3.6), layout="constrained")
    axes = figure.add_subplot(xscale="log", xlabel="Questions a second, on all cores", ylabel="F1")
    for group, colour, style in ((ours, "#0f6e66", "o"), (peers, "#8a6d3b", "s")):
        points = sorted((row["per_second"], row["f1"], name) for name, row in group.items())
        axes.plot([p[0] for p in points], [p[1] for p in points], style, color=colour)
        for x, y, name in points:
            shift = (0, 7) if group is ours else (0, -15)
            axes.annotate(
                name, (x, y), shift, textcoords="offset points", color=colour, ha="center"
            )
    axes.legend(["Askline's modes", "Peers"], loc="upper left")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.margins(0.25, 0.15)
    axes.grid(alpha=0.25, which="both")
    axes.spines[["top", "right"]].set_visible(False)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "askline"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
