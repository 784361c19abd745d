"""askline bench"""

import json
from pathlib import Path
from typing import Annotated

from typer import Option

from askline.commands import options
from services.indexer.formats.files import ReadOptions


@options.reads_files("question")
def bench(
    read_options: ReadOptions,
    url: Annotated[str, Option(help="The gateway to load.")],
    file: Annotated[Path, Option("--file", help="Questions. Each is asked at most once.")],
    rate: Annotated[
        float | None,
        Option(min=0.01, help="Questions a second. [default: 70% of the capacity, found first]"),
    ] = None,
    seconds: Annotated[float, Option(min=1, help="How long to keep that up.")] = 30,
    concurrency: Annotated[
        int, Option(min=1, help="Questions at a time, to find the capacity.")
    ] = 16,
    collection: options.Collection = "default",
    mode: options.Mode = None,
    as_json: options.Json = False,
) -> None:
    """Load a running stack at a steady rate, with the cache off, and time each stage."""
    import asyncio

    from askline.evaluation.load_report import describe_load_test, run_load_test
    from askline.question_files import read_questions
    from askline.settings import load_settings

    rows = {row.question: row for row in read_questions(file, read_options=read_options)}.values()
    asked = (row.asked(collection=collection, mode=mode, cache=False) for row in rows)
    bodies = [question.model_dump(exclude_unset=True) for question in asked]
    key = load_settings().api_key
    report = asyncio.run(run_load_test(url, key, bodies, rate, seconds, concurrency))
    print(json.dumps(report) if as_json else describe_load_test(report))
