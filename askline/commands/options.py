"""Options that several commands take."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Option

from services.indexer.formats.files import ReadOptions

Command = Callable[..., None]

Home = Annotated[Path | None, Option(help="The data folder. [default: ~/.askline]")]
Collection = Annotated[str, Option("--collection", "-c", help="The collection's name.")]
Collections = Annotated[
    list[str] | None,
    Option("--collection", "-c", help="Only this collection. Repeatable. [default: all]"),
]
Url = Annotated[str | None, Option(help="Go through the gateway at this URL.")]
Json = Annotated[bool, Option("--json", help="Print JSON and nothing else.")]
OneQuestion = Annotated[str | None, Argument(metavar="[QUESTION]")]
QuestionFile = Annotated[
    Path | None, Option("--file", help="A file of questions: one a line, a table, or JSON.")
]
Topic = Annotated[str | None, Option(help='Who or what "he", "she" or "it" is.')]
Filter = Annotated[
    list[str] | None,
    Option(
        "--filter",
        metavar="NAME=VALUE",
        help="Only documents with this metadata. Also < <= > >= and ^= for a prefix, or JSON. "
        "Repeatable.",
    ),
]
Mode = Annotated[
    str | None,
    Option(
        help="accurate; fast, which reads and checks less; thorough; "
        "or phrases, with no neural reader. [default: accurate]"
    ),
]
Layers = Annotated[
    str | None,
    Option(
        help="The index layers to use, from words,syntax,roles,qplm,meaning. "
        "[default: words,qplm,meaning]"
    ),
]
Ranking = Annotated[str | None, Option(help="blend, bm25 or triple-vector. [default: blend]")]
Feedback = Annotated[
    bool, Option("--entity-feedback", help="Search again with the entities first found.")
]
MinConfidence = Annotated[
    float | None, Option(help="Withhold answers below this confidence; 0 gives the best guess.")
]
Concurrency = Annotated[int, Option(min=1, max=64, help="Questions at a time, with --url.")]
BrokerUrl = Annotated[str | None, Option(help="The Redis to use, such as redis://host:6379/0.")]
Host = Annotated[str | None, Option(help="The gateway's address. [default: 127.0.0.1]")]
Anonymous = Annotated[
    bool | None, Option("--allow-anonymous", help="Listen beyond loopback without API keys.")
]
Port = Annotated[int | None, Option(help="The gateway's port; 0 picks one. [default: 8000]")]
Vectors = Annotated[
    Literal["later", "now"] | None,
    Option(
        help="Wait for the vectors that search by meaning needs, or leave them to a stack. "
        "[default: now, but later with a stack]"
    ),
]
WordNet = Annotated[Path | None, Option(help="A WordNet folder, in place of the packaged one.")]


def reads_files(*fields: str) -> Callable[[Command], Command]:
    """Turns a command's `read_options` into --encoding, --sheet and each --FIELD-column."""
    helps = {
        **{
            f"{field}_column": f"The column or JSON field that holds the {field}."
            for field in fields
        },
        "sheet": "Read only this sheet of a workbook.",
        "encoding": "The encoding of files that are neither Unicode nor Windows-1252.",
    }
    flags = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=None,
            annotation=Annotated[str | None, Option(metavar="NAME", help=text)],
        )
        for name, text in helps.items()
    ]

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def run(encoding: str | None, sheet: str | None, **given: Any) -> None:
            chosen = {field: given.pop(f"{field}_column") for field in fields}
            columns = {field: heading for field, heading in chosen.items() if heading}
            command(read_options=ReadOptions(encoding, sheet, columns), **given)

        own = [
            p for p in inspect.signature(command).parameters.values() if p.name != "read_options"
        ]
        run.__signature__ = inspect.Signature(own + flags)  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in own + flags}
        return run

    return decorate
