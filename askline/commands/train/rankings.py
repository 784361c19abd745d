"""askline train ranker, meaning, embedding and reranker: the models that order passages."""

from pathlib import Path
from typing import Annotated

from typer import Option

from askline.commands import options
from askline.commands.train.options import Data, Limit, Manuals, Out, PublicData, Questions, Scratch
from askline.commands.train.preparing import labelled_corpus, training
from services.indexer.formats.files import ReadOptions


@options.reads_files("question", "answer")
def ranker(
    read_options: ReadOptions,
    out: Out,
    data: Data = None,
    questions: Questions = None,
    collection: options.Collection = "default",
    limit: Limit = 6000,
    home: options.Home = None,
) -> None:
    """Fit the blends that rank passages. Annotates the collection first."""
    with training():
        from askline.local.annotating import annotate_collection
        from askline.training.corpus import spread
        from askline.training.ranker import train_ranker

        with labelled_corpus(home, data, questions, collection, read_options) as corpus:
            annotate_collection(corpus.settings, corpus.collection)
            train_ranker(corpus, spread(corpus.questions, limit), out)
    print(f"To use this ranker, set ASKLINE_RANKER={out}")


def meaning(out: Out, data: PublicData, manuals: Manuals, home: Scratch) -> None:
    """Fit the ranking by meaning and words, on public questions over six collections."""
    from askline.output.terminal import describe_figures
    from askline.settings import load_settings
    from askline.training.meaning import train_meaning
    from askline.training.question_sets import question_sets

    settings = load_settings().in_folder(home.expanduser().absolute())
    print(describe_figures(train_meaning(settings, question_sets(data, manuals), out)))
    print(f"To use it, put {out / 'meaning.json'} in the folder that ASKLINE_RANKER names.")


def embedding(out: Out) -> None:
    """Export all-MiniLM-L6-v2 in int8, as it is shipped. Nothing is learned."""
    with training():
        from askline.training.embedding import export_embedding

        export_embedding(out)


def reranker(
    out: Out, base: Annotated[Path, Option(help="The folder of a MiniLM cross-encoder.")]
) -> None:
    """Export the model that judges passages in int8, as it is shipped. Nothing is learned."""
    with training():
        from services.answer_assembly.training.reranker import export_reranker

        export_reranker(base, out)
