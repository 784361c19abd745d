"""Run benchmarks by name, or the headline ones, and print a line of JSON for each row."""

import argparse
from collections.abc import Callable, Iterable
from pathlib import Path

from askline.cli import use_one_thread

HEADLINE = ("compare", "latency", "definition-speed", "cold-start", "more-passages")


def main() -> None:
    use_one_thread()
    from askline.settings import load_settings
    from benchmarks import (
        answers,
        biographies,
        comparison,
        growth,
        indexing,
        latency,
        layers,
        models,
        people,
    )
    from benchmarks.data import Bench
    from benchmarks.report import write_report
    from benchmarks.rows import Row, print_row

    suites: dict[str, Callable[[Bench], Iterable[Row]]] = {
        "compare": comparison.compare,
        "latency": latency.through_the_stack,
        "definition-speed": latency.definitions,
        "cold-start": latency.cold_start,
        "more-passages": growth.passages,
        "larger-files": growth.files,
        "annotation": indexing.annotation,
        "abstention": answers.abstention,
        "words-alone": answers.words_alone,
        "answer-types": models.answer_types,
        "reader": models.reader,
        "layers": layers.layers,
        "biographies": biographies.test_split,
        "unseen-source": biographies.unseen_source,
        "main-text": biographies.main_text,
        "people": people.from_collection,
        "people-web": people.from_web,
    }
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", help=", ".join(suites))
    parser.add_argument("--data", type=Path, required=True, help="see docs/models.md")
    parser.add_argument("--home", type=Path, required=True, help="where collections are kept")
    parser.add_argument("--every", type=int, default=1, help="use every Nth SQuAD question")
    parser.add_argument("--out", type=Path, help="write the tables and the plot to this folder")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - suites.keys():
        parser.error(f"there is no benchmark named {unknown.pop()}")
    settings = load_settings(home=arguments.home, port=0, log_level="warning", cache_seconds=0)
    results: dict[str, list[Row]] = {}
    for name in arguments.names or HEADLINE:
        for row in suites[name](Bench(arguments.data, settings, arguments.every)):
            results.setdefault(name, []).append(row)
            print_row(f"{name} {row[0]}".strip(), row[1])
        if arguments.out:
            write_report(results, arguments.out)


if __name__ == "__main__":
    main()
