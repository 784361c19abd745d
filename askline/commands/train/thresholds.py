"""askline train thresholds"""

from pathlib import Path
from typing import Annotated, Literal

from typer import Option

from askline.commands import options
from services.indexer.formats.files import ReadOptions


@options.reads_files("question", "answer")
def thresholds(
    read_options: ReadOptions,
    questions: Annotated[
        Path | None, Option(help="Labelled questions. [default: the stored feedback]")
    ] = None,
    collection: options.Collection = "default",
    mode: Annotated[
        Literal["accurate", "fast", "phrases"], Option(help="The mode to fit for.")
    ] = "accurate",
    wrong_cost: Annotated[
        float, Option(min=0, max=100, help="How many right answers a wrong one cancels.")
    ] = 1,
    home: options.Home = None,
) -> None:
    """Fit a collection's no-answer thresholds, for spans and passages, to your questions."""
    from askline.evaluation.verdicts import Labels, labels_from
    from askline.question_files import read_questions
    from askline.settings import load_settings
    from askline.training.thresholds import describe_fit, fit_thresholds
    from services.indexer.feedback.protocol import all_feedback
    from services.indexer.feedback.stores import open_feedback
    from shared.search.stores import require_collection

    settings = load_settings(home=home)
    require_collection(settings, collection)
    if questions:
        rows = read_questions(questions, ("answers", "answer_patterns"), read_options)
        labelled = list(map(Labels, rows))
    else:
        labelled = labels_from(all_feedback(open_feedback(settings), collection))
    used = settings.mode_for(mode)
    fit = fit_thresholds(labelled, collection, used, wrong_cost, settings)
    setting = settings.thresholds_with(collection, used, fit.after.span, fit.after.passage)
    print(*describe_fit(fit, setting), sep="\n")
