"""askline train"""

from typer import Typer

from askline.commands.train import answers, biographies, language, rankings, thresholds

app = Typer(
    help="Retrain a model, on public data or your own.", no_args_is_help=True, rich_markup_mode=None
)
for command in (
    thresholds.thresholds,
    answers.reader,
    answers.fast,
    answers.confidence,
    rankings.ranker,
    rankings.meaning,
    answers.forms,
    rankings.embedding,
    rankings.reranker,
    language.qplm,
    biographies.biography,
    biographies.definitions,
    language.answer_type,
):
    app.command()(command)
