"""askline train"""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar

from typer import Option, Typer

from askline.commands import options
from shared.errors import InputError

if TYPE_CHECKING:
    from askline.training.corpus import Corpus, Labelled

app = Typer(
    help="Retrain a model, on public data or your own.", no_args_is_help=True, rich_markup_mode=None
)

T = TypeVar("T")
Data = Annotated[Path | None, Option(help="A folder of public data; see docs/models.md.")]
Questions = Annotated[Path | None, Option(help="Your own labelled questions.")]
Out = Annotated[Path, Option(help="Where to write the model.")]
Limit = Annotated[int, Option(min=1, help="Fit on at most this many questions, evenly spread.")]
Threads = Annotated[int, Option(min=1, show_default="all cores")]
CORES = os.cpu_count() or 1


@app.command()
def reader(
    out: Out,
    data: Data = None,
    questions: Questions = None,
    collection: options.Collection = "default",
    from_scratch: Annotated[
        bool | None,
        Option(
            "--from-scratch/--from-reader",
            help="Start from MiniLM (the default with --data) or from the reader in use.",
        ),
    ] = None,
    minutes: Annotated[float, Option(min=0.01, help="Stop after this long.")] = 100,
    epochs: Annotated[float, Option(min=0.01, help="Or after this many examples a question.")] = 3,
    resume: Annotated[bool, Option("--resume", help="Go on from the checkpoint in --out.")] = False,
    threads: Threads = CORES,
    home: options.Home = None,
) -> None:
    """Train the span reader, export it to int8 ONNX, and fit its confidence."""
    with _training("train"):
        from askline.training.confidence import MIN_QUESTIONS
        from askline.training.corpus import open_corpus
        from askline.training.reader import train_reader
        from services.answer_assembly.confidence import FILE_NAME
        from services.answer_assembly.reader import SHIPPED
        from services.answer_assembly.stage import load_confidence
        from shared.settings import load_settings

        settings = load_settings(home=home)
        with open_corpus(settings, data, questions, collection) as corpus:
            unseen = [question for question in corpus.questions if question.held_out]
            hold_out = MIN_QUESTIONS <= len(unseen) <= len(corpus.questions) / 2
            scratch = data is not None if from_scratch is None else from_scratch
            train_reader(corpus, out, scratch, hold_out, minutes, epochs, threads, resume)
            if hold_out:
                _calibrate(corpus, _spread(unseen, 2500), out, out, threads)
            else:
                print("Too few questions to hold some out, so the confidence model is unchanged.")
                load_confidence(settings.reader or SHIPPED).save(out / FILE_NAME)
    print(f"To use this reader, set ASKLINE_READER={out}")


@app.command()
def confidence(
    out: Annotated[Path, Option(help="The folder to write confidence.json to: the reader's.")],
    data: Data = None,
    questions: Questions = None,
    collection: options.Collection = "default",
    limit: Limit = 2500,
    threads: Threads = CORES,
    home: options.Home = None,
) -> None:
    """Fit the confidence and the no-answer line of the reader in use."""
    with _training("learn"):
        from askline.training.corpus import open_corpus
        from services.answer_assembly.reader import SHIPPED
        from shared.settings import load_settings

        settings = load_settings(home=home)
        with open_corpus(settings, data, questions, collection) as corpus:
            unseen = [q for q in corpus.questions if q.held_out or not data]
            _calibrate(corpus, _spread(unseen, limit), settings.reader or SHIPPED, out, threads)


@app.command()
def ranker(
    out: Out,
    data: Data = None,
    questions: Questions = None,
    collection: options.Collection = "default",
    limit: Limit = 6000,
    home: options.Home = None,
) -> None:
    """Fit the blend that ranks passages."""
    with _training("learn"):
        from askline.training.corpus import open_corpus
        from askline.training.ranker import train_ranker
        from shared.settings import load_settings

        with open_corpus(load_settings(home=home), data, questions, collection) as corpus:
            train_ranker(corpus, _spread(corpus.questions, limit), out)
    print(f"To use this ranker, set ASKLINE_RANKER={out}")


@app.command("answer-type")
def answer_type(
    out: Out, data: Data = None, questions: Questions = None, wordnet: options.WordNet = None
) -> None:
    """Train both answer-type classifiers on rows of {question, label}."""
    with _training("learn"):
        from askline.files.questions import read_questions
        from services.question_analysis.lexicon import Lexicon
        from services.question_analysis.models import AnswerTypeModels
        from shared.settings import load_settings
        from shared.wordnet import WordNet

        files = [path for path in (data and data / "question-types/train.jsonl", questions) if path]
        if not files:
            raise InputError("Give --data, --questions or both.")
        rows = [row for path in files for row in read_questions(path, needs=("label",))]
        lexicon = Lexicon.from_wordnet(WordNet(load_settings(wordnet=wordnet).wordnet))
        labels = [row.label or "" for row in rows]
        AnswerTypeModels.fit([row.question for row in rows], labels, lexicon).save(out)
    print(f"To use these classifiers, set ASKLINE_ANSWER_TYPE_MODEL={out}")


def _calibrate(
    corpus: "Corpus", questions: Sequence["Labelled"], folder: Path, out: Path, threads: int
) -> None:
    from functools import partial

    from askline.terminal import describe_figures
    from askline.training.confidence import fit_confidence
    from services.answer_assembly.confidence import FILE_NAME
    from services.answer_assembly.reader import Reader
    from services.answer_assembly.stage import read_candidates

    model, figures = fit_confidence(
        corpus, questions, partial(read_candidates, Reader(folder)), threads
    )
    model.save(out / FILE_NAME)
    print(describe_figures({name: round(value, 3) for name, value in figures.items()}))


def _spread(items: Sequence[T], limit: int) -> list[T]:
    count = min(limit, len(items))
    return [items[i * len(items) // count] for i in range(count)]


@contextmanager
def _training(extra: str) -> Iterator[None]:
    from shared.logs import configure_logging

    configure_logging("train", "info")
    try:
        yield
    except ModuleNotFoundError as error:
        raise InputError(
            f"This needs {error.name}, from the `{extra}` extra. "
            f'In a clone of Askline, run: pip install ".[{extra}]"'
        ) from None
