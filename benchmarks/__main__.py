"""Run benchmarks by name, and print a line of JSON for each row of figures."""

import argparse
import os
from collections.abc import Callable, Iterable
from pathlib import Path

from askline.cli import use_one_thread


def main() -> None:
    use_one_thread()
    from benchmarks import answers, biographies, indexing, layers, models, people
    from benchmarks.data import Bench
    from benchmarks.rows import print_row
    from shared.settings import load_settings

    suites: dict[str, Callable[[Bench], Iterable[tuple[str, dict[str, float]]]]] = {
        "ingest": lambda bench: [("", indexing.ingest(bench))],
        "annotation": lambda bench: [("", indexing.annotation(bench))],
        "answer-types": lambda bench: [("", models.answer_types(bench))],
        "reader": lambda bench: [("", models.reader(bench, os.cpu_count() or 1))],
        "layers": layers.layers,
        "biographies": biographies.test_split,
        "unseen-source": biographies.unseen_source,
        "main-text": lambda bench: [("", biographies.main_text(bench))],
        "people": people.from_collection,
        "people-web": people.from_web,
        "factoid": answers.factoid,
        "latency": answers.latency,
    }
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="+", choices=suites)
    parser.add_argument("--data", type=Path, required=True, help="see docs/models.md")
    parser.add_argument("--home", type=Path, required=True, help="where collections are kept")
    parser.add_argument("--every", type=int, default=1, help="use every Nth SQuAD question")
    arguments = parser.parse_args()
    settings = load_settings(home=arguments.home, port=0, log_level="warning")
    for name in arguments.names:
        for row, figures in suites[name](Bench(arguments.data, settings, arguments.every)):
            print_row(f"{name} {row}".strip(), figures)


if __name__ == "__main__":
    main()
