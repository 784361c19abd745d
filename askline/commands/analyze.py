"""askline analyze"""

from typing import Annotated

from typer import Option

from askline.commands import options


def analyze(
    question: options.OneQuestion = None,
    file: options.QuestionFile = None,
    topic: options.Topic = None,
    classifier: Annotated[str | None, Option(help="linear or trie. [default: linear]")] = None,
    as_json: options.Json = False,
) -> None:
    """Show a question's kind, target, query terms and expected answer type."""
    from askline.files.questions import question_rows
    from askline.pipeline import Pipeline
    from askline.terminal import describe_figures, printable
    from shared.settings import load_settings

    rows = question_rows(question, file)
    pipeline = Pipeline(load_settings(classifier=classifier))
    for row in rows:
        analysis = pipeline.run(row.asked(topic=topic), until="collection_retrieval").analysed
        if as_json:
            print(analysis.model_dump_json(), flush=True)
        else:
            print(
                describe_figures({name: printable(str(value)) for name, value in analysis}) + "\n"
            )
