"""askline train biography and definitions: the models that learn from labelled pages."""

from pathlib import Path
from typing import Annotated

from typer import Option

from askline.commands import options
from askline.commands.train.options import Data, Out
from askline.commands.train.preparing import training
from services.indexer.formats.files import ReadOptions

Pages = Annotated[Path | None, Option(help="Your own rows of {title, text, subject, biography}.")]


@options.reads_files("text")
def biography(
    read_options: ReadOptions,
    out: Out,
    data: Data = None,
    pages: Pages = None,
    wordnet: options.WordNet = None,
) -> None:
    """Train the biography classifiers."""
    with training():
        from askline.settings import load_settings
        from askline.training.biography import labelled_pages, read_pages
        from services.biography_classification.training.classifiers import train_biography
        from services.biography_classification.training.labelled import INVENTED
        from shared.language.wordnet import WordNet

        rows = read_pages(data, pages, read_options) + (labelled_pages(INVENTED) if data else [])
        train_biography(rows, WordNet(load_settings(wordnet=wordnet).wordnet)).save(out)
    print(f"To use these classifiers, set ASKLINE_BIOGRAPHY_MODEL={out}")


@options.reads_files("text")
def definitions(
    read_options: ReadOptions, out: Out, data: Data = None, pages: Pages = None
) -> None:
    """Learn which clauses of a biography are worth saying, and how sure a definition is."""
    with training():
        from askline.settings import load_settings
        from askline.training.biography import read_pages
        from askline.training.definitions import train_definitions
        from askline.training.lives import without_benchmark

        unseen = without_benchmark(read_pages(data, pages, read_options), data)
        train_definitions(unseen, load_settings()).save(out)
    print(f"To use this model, set ASKLINE_DEFINITION_MODEL={out}")
