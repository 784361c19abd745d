"""askline analyze and annotate"""

from typing import Annotated

from typer import Argument, Option

from askline.commands import options
from services.indexer.formats.files import ReadOptions


@options.reads_files("question")
def analyze(
    read_options: ReadOptions,
    question: options.OneQuestion = None,
    file: options.QuestionFile = None,
    topic: options.Topic = None,
    classifier: Annotated[str | None, Option(help="linear or trie. [default: linear]")] = None,
    as_json: options.Json = False,
) -> None:
    """Show a question's kind, target, query terms and expected answer type."""
    from askline.local.pipeline import Pipeline
    from askline.output.plain_text import printable
    from askline.output.terminal import describe_figures, describe_triple
    from askline.questions import question_rows
    from askline.settings import load_settings

    rows = question_rows(question, file, read_options)
    pipeline = Pipeline(load_settings(classifier=classifier))
    for row in rows:
        # Unless it is to be explained, a question is parsed only if its answer may need that.
        asked = row.asked(topic=topic, explain=True)
        analysis = pipeline.run(asked, until="collection_retrieval").findings.analysed
        if as_json:
            print(analysis.model_dump_json(), flush=True)
        else:
            shown = analysis.model_dump(include={"text", "kind", "target", "answer_type"})
            shown["terms"] = " ".join(analysis.terms)
            shown["triples"] = "; ".join(map(describe_triple, analysis.triples))
            print(describe_figures({name: printable(text) for name, text in shown.items()}) + "\n")


def annotate(
    text: Annotated[str, Argument(help="English sentences, or a question.")],
    url: options.Url = None,
    as_json: options.Json = False,
) -> None:
    """Show a text's triples, and the questions that it answers."""
    from askline.client import GatewayClient
    from askline.output.plain_text import printable
    from askline.output.terminal import describe_triple
    from askline.settings import load_settings
    from services.qplm_annotation.texts import annotate_text
    from shared.contracts.errors import checked
    from shared.contracts.request import AnnotateRequest
    from shared.language.qplm.annotator import Annotator

    request = checked(AnnotateRequest, {"text": text})
    if url:
        annotated = GatewayClient(url, load_settings().api_key).annotate(request)
    else:
        annotated = annotate_text(Annotator(load_settings().rules), request.text)
    if as_json:
        print(annotated.model_dump_json())
        return
    print(*map(describe_triple, annotated.triples), "", sep="\n")
    for question in annotated.questions:
        print(printable(f"{question.question} {question.answer}"))
