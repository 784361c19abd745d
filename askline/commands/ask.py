"""askline ask"""

from typing import Annotated

from typer import Exit, Option

from askline.commands import options


def ask(
    question: options.OneQuestion = None,
    file: options.QuestionFile = None,
    collection: options.Collection = "default",
    mode: options.Mode = None,
    topic: options.Topic = None,
    top_k: Annotated[int | None, Option(help="The most answers to give. [default: 5]")] = None,
    min_confidence: options.MinConfidence = None,
    timeout_ms: Annotated[int | None, Option(help="Give up on a question after this.")] = None,
    web: Annotated[bool | None, Option("--web/--no-web", help="[default: if configured]")] = None,
    timings: Annotated[bool, Option("--timings", help="Show each stage's time.")] = False,
    explain: Annotated[
        bool, Option("--explain", help="Show the matched triples and each part of the score.")
    ] = False,
    layers: options.Layers = None,
    ranking: options.Ranking = None,
    entity_feedback: options.Feedback = False,
    url: options.Url = None,
    concurrency: options.Concurrency = 4,
    as_json: options.Json = False,
    home: options.Home = None,
) -> None:
    """Answer a question, or a file of them in order."""
    from askline.asking import ask_all
    from askline.files.questions import question_rows
    from askline.terminal import describe_explanation, describe_result, describe_timings, printable
    from shared.errors import error_for
    from shared.settings import load_settings

    questions = [
        row.asked(
            collection=collection,
            mode=mode,
            topic=topic,
            top_k=top_k,
            min_confidence=min_confidence,
            timeout_ms=timeout_ms,
            web=web,
            explain=explain,
            layers=layers,
            ranking=ranking,
            entity_feedback=entity_feedback,
        )
        for row in question_rows(question, file)
    ]
    failed = False
    for result in ask_all(questions, load_settings(home=home), url, concurrency):
        if result.error and not file:
            raise error_for(result.error.status, result.error.detail)
        failed |= result.status == "failed"
        if as_json:
            print(result.model_dump_json(), flush=True)
            continue
        if file:
            print(f"\n{printable(result.question)}")
        print(describe_result(result))
        if result.explanation:
            print(describe_explanation(result.explanation))
        if timings:
            print(describe_timings(result))
    if failed:
        raise Exit(1)
