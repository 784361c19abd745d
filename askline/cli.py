"""The `askline` command."""

import sys

import typer

from askline.commands import analyze, ask, collections, evaluate, search, stack, train
from shared.errors import AsklineError

app = typer.Typer(
    help="Answer English questions from your documents, always with a quote and its source.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    collections.ingest,
    collections.delete,
    collections.reindex,
    ask.ask,
    search.search,
    analyze.analyze,
    stack.up,
    stack.status,
    stack.worker,
    stack.gateway,
    stack.demo,
):
    app.command()(command)
app.command("eval")(evaluate.evaluate)
app.add_typer(train.app, name="train")


def main() -> None:
    try:
        app(prog_name="askline")
    except AsklineError as error:
        _fail(str(error))
    except OSError as error:
        _fail(f"{error.filename}: {error.strerror}." if error.filename else str(error))


def _fail(message: str) -> None:
    from askline.terminal import printable

    print(f"askline: {printable(message)}", file=sys.stderr)
    sys.exit(2)
