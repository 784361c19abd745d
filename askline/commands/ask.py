"""askline ask"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from askline.commands import options
from services.indexer.formats.files import ReadOptions

if TYPE_CHECKING:
    from shared.contracts.result import Result


@options.reads_files("question")
def ask(
    read_options: ReadOptions,
    question: options.OneQuestion = None,
    file: options.QuestionFile = None,
    collection: options.Collection = "default",
    filter: options.Filter = None,
    mode: options.Mode = None,
    topic: options.Topic = None,
    top_k: Annotated[int | None, Option(help="The most answers to give. [default: 5]")] = None,
    min_confidence: options.MinConfidence = None,
    timeout_ms: Annotated[int | None, Option(help="Give up on a question after this.")] = None,
    web: Annotated[
        bool | None,
        Option("--web/--no-web", help="Allow searching the web. [default: if configured]"),
    ] = None,
    timings: Annotated[bool, Option("--timings", help="Show each stage's time.")] = False,
    explain: Annotated[
        bool, Option("--explain", help="Show the matched triples and each part of the score.")
    ] = False,
    forms: Annotated[
        str | None,
        Option(help="The forms of answer to allow, from span,passage,list. [default: all]"),
    ] = None,
    layers: options.Layers = None,
    ranking: options.Ranking = None,
    entity_feedback: options.Feedback = False,
    url: options.Url = None,
    concurrency: options.Concurrency = 4,
    as_json: options.Json = False,
    as_csv: Annotated[bool, Option("--csv", help="Print CSV, a row for each question.")] = False,
    output: Annotated[
        Path | None, Option("--output", "-o", help="Write the answers to a .csv or .jsonl file.")
    ] = None,
    resume: Annotated[
        bool, Option("--resume", help="Continue an interrupted --output file.")
    ] = False,
    home: options.Home = None,
) -> None:
    """Answer a question, or a file of them in order."""
    from askline.asking import ask_all
    from askline.output.counts import counted
    from askline.output.progress import with_progress
    from askline.output.results_file import HEADINGS, ResultsFile, csv_line
    from askline.questions import question_rows
    from askline.settings import load_settings
    from shared.contracts.errors import InputError, error_for
    from shared.contracts.filters import parse_filter

    if as_csv and as_json:
        raise InputError("Give --csv or --json, not both.")
    if resume and not output:
        raise InputError("--resume needs the --output of the run to go on with.")
    if output and not (as_csv or as_json or output.suffix.lower() in (".csv", ".jsonl", ".ndjson")):
        raise InputError(f"--output {output}: name a .csv or .jsonl file, or give --csv or --json.")
    wanted = parse_filter(filter or ())
    questions = [
        row.asked(
            collection=collection,
            filter=wanted,
            mode=mode,
            topic=topic,
            top_k=top_k,
            min_confidence=min_confidence,
            timeout_ms=timeout_ms,
            web=web,
            explain=explain,
            forms=forms,
            layers=layers,
            ranking=ranking,
            entity_feedback=entity_feedback,
        )
        for row in question_rows(question, file, read_options)
    ]
    settings = load_settings(home=home)
    saved = output and ResultsFile(
        output, as_csv or (not as_json and output.suffix.lower() == ".csv")
    )
    done = saved.start(questions, resume) if saved else 0
    failures = saved.failures if saved else 0
    results = ask_all(questions[done:], settings, url, concurrency)
    if as_csv and not saved:
        print(csv_line(HEADINGS), end="")
    for result in with_progress(results, "Asking", len(questions), done) if file else results:
        if result.error and not file:
            raise error_for(result.error.status, result.error.detail)
        failures += result.status == "failed"
        if saved:
            saved.add(result)
        else:
            print(_shown(result, as_json, as_csv, bool(file), timings), end="", flush=True)
    if saved and not as_json:
        print(f"{output} has {counted(len(questions), 'result')}; {failures:,} failed.")
    if failures:
        raise Exit(1)


def _shown(result: "Result", as_json: bool, as_csv: bool, titled: bool, timings: bool) -> str:
    from askline.output import terminal
    from askline.output.answers import describe_result
    from askline.output.plain_text import printable
    from askline.output.results_file import csv_row

    if as_json or as_csv:
        return csv_row(result) if as_csv else f"{result.model_dump_json()}\n"
    parts = (
        titled and f"\n{printable(result.question)}",
        describe_result(result),
        result.explanation and terminal.describe_explanation(result.explanation),
        timings and terminal.describe_timings(result),
    )
    return "".join(f"{part}\n" for part in parts if part)
