"""askline search"""

import json
from typing import Annotated

from typer import Option

from askline.commands import options
from services.indexer.formats.files import ReadOptions


@options.reads_files("question")
def search(
    read_options: ReadOptions,
    question: options.OneQuestion = None,
    file: options.QuestionFile = None,
    collection: options.Collection = "default",
    top: Annotated[int, Option(min=1, help="The most passages to give.")] = 10,
    topic: options.Topic = None,
    layers: options.Layers = None,
    ranking: options.Ranking = None,
    entity_feedback: options.Feedback = False,
    as_json: options.Json = False,
    home: options.Home = None,
) -> None:
    """List the passages that retrieval finds for a question, best first."""
    from askline.local.pipeline import Searcher
    from askline.output.plain_text import printable
    from askline.questions import question_rows
    from askline.settings import load_settings

    rows = question_rows(question, file, read_options)
    searcher = Searcher(load_settings(home=home), top)
    for row in rows:
        request = row.asked(
            collection=collection,
            topic=topic,
            layers=layers,
            ranking=ranking,
            entity_feedback=entity_feedback,
        )
        findings = searcher.job(request).findings
        passages, warnings = findings.sources.passages, findings.warnings
        if as_json:
            places = [
                {
                    "document_id": passage.document_id,
                    "start": passage.start,
                    "end": passage.start + len(passage.text),
                    "score": round(passage.score, 4),
                }
                for passage in passages
            ]
            found = {"question": row.question, "passages": places, "warnings": warnings}
            print(json.dumps(found), flush=True)
            continue
        print(printable(row.question), *(f"  warning: {w}" for w in warnings), sep="\n")
        for passage in passages:
            line = f"{passage.document_id}@{passage.start}: {passage.text[:100]}"
            print(f"{passage.score:7.2f}  {printable(line)}")
