"""askline search"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated

from typer import Option

from askline.commands import options
from services.indexer.formats.files import ReadOptions

if TYPE_CHECKING:
    from askline.settings import Settings
    from shared.contracts.request import Question
    from shared.contracts.result import SearchResult


@options.reads_files("question")
def search(
    read_options: ReadOptions,
    question: options.OneQuestion = None,
    file: options.QuestionFile = None,
    collection: options.Collection = "default",
    filter: options.Filter = None,
    top: Annotated[int, Option(min=1, help="The most passages to give.")] = 10,
    topic: options.Topic = None,
    layers: options.Layers = None,
    ranking: options.Ranking = None,
    entity_feedback: options.Feedback = False,
    url: options.Url = None,
    as_json: options.Json = False,
    home: options.Home = None,
) -> None:
    """List the passages that retrieval finds for a question, best first."""
    from askline.output.plain_text import printable
    from askline.questions import question_rows
    from askline.settings import load_settings
    from shared.contracts.filters import parse_filter

    wanted = parse_filter(filter or ())
    requests = [
        row.asked(
            collection=collection,
            filter=wanted,
            top_k=top,
            topic=topic,
            layers=layers,
            ranking=ranking,
            entity_feedback=entity_feedback,
        )
        for row in question_rows(question, file, read_options)
    ]
    for found in map(_searcher(load_settings(home=home), url, top), requests):
        if as_json:
            print(found.model_dump_json(), flush=True)
            continue
        print(printable(found.question), *(f"  warning: {w}" for w in found.warnings), sep="\n")
        for hit in found.passages:
            line = f"{hit.document_id}@{hit.start}: {hit.text[:100]}"
            print(f"{hit.score:7.2f}  {printable(line)}")


def _searcher(
    settings: "Settings", url: str | None, top: int
) -> Callable[["Question"], "SearchResult"]:
    if url:
        from askline.client import GatewayClient

        return GatewayClient(url, settings.api_key).search
    from askline.local.pipeline import Searcher

    searcher = Searcher(settings, top)
    return lambda question: searcher.job(question).search_result()
