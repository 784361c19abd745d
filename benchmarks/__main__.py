"""Run benchmarks by name, or the headline ones, and print a line of JSON for each row."""

import argparse
import os
from collections.abc import Callable, Iterable
from pathlib import Path

from askline.cli import use_one_thread

HEADLINE = ("compare", "latency", "definition-speed", "cold-start", "more-passages")
# These measure the embedded store's files, or make collections that must start empty.
FOLDER_ONLY = {
    *("annotation", "cold-start", "compare", "filters", "first-answers", "larger-files"),
    *("more-passages", "people", "people-web", "things"),
}


def main() -> None:
    use_one_thread()
    from askline.settings import load_settings
    from benchmarks import (
        answers,
        biographies,
        ceilings,
        comparison,
        filters,
        first_answers,
        growth,
        indexing,
        latency,
        layers,
        million,
        models,
        stores,
    )
    from benchmarks.contrast.gain import contrast
    from benchmarks.data import Bench
    from benchmarks.definitions import people, things
    from benchmarks.real.command_line import CommandLine
    from benchmarks.real.run import Run
    from benchmarks.real.suites import SETS, SUITES, read_steps
    from benchmarks.report import write_report
    from benchmarks.rows import Row, print_row

    suites: dict[str, Callable[[Bench], Iterable[Row]]] = {
        "compare": lambda _: comparison.compare(run),
        "latency": latency.through_the_stack,
        "definition-speed": latency.definitions,
        "cold-start": latency.cold_start,
        "first-answers": lambda _: first_answers.first_answers(run),
        "more-passages": growth.passages,
        "million": million.million,
        "filters": filters.filters,
        "no-work": ceilings.without_work,
        "stores": stores.stores,
        "larger-files": growth.files,
        "annotation": indexing.annotation,
        "abstention": answers.abstention,
        "answer-types": models.answer_types,
        "reader": models.reader,
        "layers": layers.layers,
        "contrast": contrast,
        "biographies": biographies.test_split,
        "unseen-source": biographies.unseen_source,
        "main-text": biographies.main_text,
        "people": people.from_collection,
        "people-web": people.from_web,
        "things": things.things,
    }
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", help=", ".join([*suites, *SUITES]))
    parser.add_argument("--data", type=Path, required=True, help="see docs/guides/training.md")
    parser.add_argument("--home", type=Path, required=True, help="where collections are kept")
    parser.add_argument(
        "--every",
        action="append",
        default=[],
        metavar="[SET=]N",
        help=f"use every Nth question; repeat it to give a set its own N: {', '.join(SETS)}",
    )
    parser.add_argument("--manuals", type=Path, help="where Debian's manuals were unpacked")
    parser.add_argument(
        "--checkout", type=Path, help=f"measure the code in this folder, on: {', '.join(SUITES)}"
    )
    parser.add_argument(
        "--database", metavar="URL", help="keep the collections in this PostgreSQL database"
    )
    parser.add_argument("--out", type=Path, help="write the tables and the plot to this folder")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - suites.keys() - SUITES.keys():
        parser.error(f"there is no benchmark named {unknown.pop()}")
    names = arguments.names or [
        n for n in HEADLINE if not (arguments.database and n in FOLDER_ONLY)
    ]
    if arguments.database and (others := set(names) & FOLDER_ONLY):
        parser.error(f"{min(others)} measures only the embedded store. Leave out --database")
    # Only the flag counts, so that a benchmark never writes to a database that is in service.
    # The commands that the benchmarks run inherit it.
    for name in ("ASKLINE_DATABASE_URL", "ASKLINE_DATABASE_REPLICA_URL"):
        os.environ.pop(name, None)
    if arguments.database:
        os.environ["ASKLINE_DATABASE_URL"] = arguments.database
    if arguments.checkout and (others := set(names) - SUITES.keys()):
        parser.error(f"{min(others)} cannot measure another checkout. Run it from that checkout")
    if arguments.checkout and not (arguments.checkout / "askline/__main__.py").is_file():
        parser.error(f"{arguments.checkout} is not a checkout of Askline")
    try:
        every, steps = read_steps(arguments.every)
    except ValueError as error:
        parser.error(f"--every: {error}")
    settings = load_settings(home=arguments.home, port=0, log_level="warning", cache_seconds=0)
    bench = Bench(arguments.data, settings, steps.get("squad", every))
    askline = CommandLine(arguments.home, arguments.checkout)
    run = Run(bench, askline, arguments.manuals, dict.fromkeys(SETS, every) | steps)
    results: dict[str, list[Row]] = {}
    for name in names:
        for row in SUITES[name](run) if name in SUITES else suites[name](bench):
            results.setdefault(name, []).append(row)
            print_row(f"{name} {row[0]}".strip(), row[1])
        if arguments.out:
            write_report(results, arguments.out)


if __name__ == "__main__":
    main()
