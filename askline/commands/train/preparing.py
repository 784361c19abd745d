"""What a training command needs before it starts: its log, its extras and its questions."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from services.indexer.formats.files import ReadOptions
from shared.contracts.errors import InputError

if TYPE_CHECKING:
    from askline.training.corpus import Corpus


@contextmanager
def training() -> Iterator[None]:
    """Logs the progress, and explains an import that fails for want of the `train` extra."""
    from askline.settings import load_settings
    from shared.observability.logs import configure_logging

    configure_logging("train", load_settings(log_format="text", log_level="info"))
    try:
        yield
    except ModuleNotFoundError as error:
        raise InputError(
            f"This needs {error.name}, from the `train` extra. "
            'In a clone of Askline, run: pip install ".[train]"'
        ) from None


def labelled_corpus(
    home: Path | None,
    data: Path | None,
    questions: Path | None,
    collection: str,
    read_options: ReadOptions,
) -> AbstractContextManager["Corpus"]:
    from askline.settings import load_settings
    from askline.training.corpus import open_corpus

    return open_corpus(load_settings(home=home), data, questions, collection, read_options)
