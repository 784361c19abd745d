"""askline eval"""

import json
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from askline.commands import options


def evaluate(
    path: Annotated[Path | None, Argument(metavar="[FILE]", help="Labelled questions.")] = None,
    file: Annotated[Path | None, Option("--file", help="The same as FILE.")] = None,
    collection: options.Collection = "default",
    mode: options.Mode = None,
    min_confidence: options.MinConfidence = None,
    abstain: Annotated[
        bool, Option("--abstain", help="Use the default no-answer line, not the best guess.")
    ] = False,
    misses: Annotated[Path | None, Option(help="Write each miss here, as JSON Lines.")] = None,
    url: options.Url = None,
    concurrency: options.Concurrency = 4,
    as_json: options.Json = False,
    home: options.Home = None,
) -> None:
    """Score answers against labelled questions: exact match, F1, MRR and answer patterns."""
    from askline.asking import ask_all
    from askline.evaluation.factoid import Judged, summarize
    from askline.files.questions import read_questions
    from askline.terminal import describe_figures, with_progress
    from shared.errors import InputError
    from shared.settings import load_settings

    labelled = path or file
    if labelled is None:
        raise InputError("Name a file of labelled questions.")
    rows = read_questions(labelled, needs=("answers", "answer_patterns"))
    if misses:
        if misses.exists() and misses.samefile(labelled):
            raise InputError(f"--misses would overwrite the questions in {labelled}.")
        misses.touch()
    line = 0.0 if min_confidence is None and not abstain else min_confidence
    questions = [row.asked(collection=collection, mode=mode, min_confidence=line) for row in rows]
    results = ask_all(questions, load_settings(home=home), url, concurrency)
    judged = list(map(Judged, rows, list(with_progress(results, "Asking", len(rows)))))
    if misses:
        lines = (json.dumps(j.as_miss(), ensure_ascii=False) + "\n" for j in judged if j.missed)
        misses.write_text("".join(lines), encoding="utf-8")
    figures = summarize(judged)
    print(json.dumps(figures) if as_json else describe_figures(figures))
