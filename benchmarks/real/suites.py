"""The suites by name, and the question sets that `--every SET=N` can name."""

from collections.abc import Callable, Iterable

from benchmarks.real import cases, manuals, public_sets, sample_files, suggestions
from benchmarks.real.run import Run
from benchmarks.rows import Row

SUITES: dict[str, Callable[[Run], Iterable[Row]]] = {
    "manuals": manuals.manuals,
    "real-queries": public_sets.real_queries,
    "right-source": public_sets.right_source,
    "lists": public_sets.lists,
    "tables": public_sets.tables,
    "cases": cases.cases,
    "sample-files": sample_files.sample_files,
    "factoid": public_sets.factoid,
    "suggestions": suggestions.suggestions,
}
SETS = (*manuals.PAGES, *public_sets.PASSAGES, "squad")


def read_steps(values: Iterable[str]) -> tuple[int, dict[str, int]]:
    """The common step, from `N`, and the steps of single sets, from `SET=N`."""
    steps = {}
    for value in values:
        name, _, step = value.rpartition("=")
        if name and name not in SETS:
            raise ValueError(f"there is no set named {name}. The sets are {', '.join(SETS)}")
        if not step.isdecimal() or int(step) < 1:
            raise ValueError(f"{value} is not N or SET=N, with N a whole number from 1")
        steps[name] = int(step)
    return steps.pop("", 1), steps
