"""askline train reader, fast, confidence and forms: the models that pick and judge answers."""

import os
from pathlib import Path
from typing import Annotated, Literal

from typer import Option

from askline.commands import options
from askline.commands.train.options import Data, Limit, Manuals, Out, PublicData, Questions, Scratch
from askline.commands.train.preparing import labelled_corpus, training
from services.indexer.formats.files import ReadOptions
from shared.contracts.errors import InputError

Threads = Annotated[int, Option(min=1, show_default="all cores", help="The cores to use.")]
CORES = os.cpu_count() or 1


@options.reads_files("question", "answer")
def reader(
    read_options: ReadOptions,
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
    recipe: Annotated[
        Literal["squad", "real"],
        Option(help="What to take from --data. real adds real queries, tables and headings."),
    ] = "squad",
    minutes: Annotated[float, Option(min=0.01, help="Stop after this long.")] = 100,
    epochs: Annotated[
        float, Option(min=0.01, help="Stop after this many examples for each question.")
    ] = 3,
    resume: Annotated[bool, Option("--resume", help="Go on from the checkpoint in --out.")] = False,
    confidence: Annotated[
        bool, Option("--confidence/--no-confidence", help="Fit the confidence afterwards.")
    ] = True,
    threads: Threads = CORES,
    home: options.Home = None,
) -> None:
    """Train the span reader, export it to int8 ONNX, and fit its confidence."""
    with training():
        from askline.settings import load_settings
        from askline.training.confidence import calibrate_trained, can_hold_out
        from askline.training.reader import Run, train_reader, train_reader_on_real

        scratch = data is not None if from_scratch is None else from_scratch
        run = Run(out, load_settings(home=home).reader, scratch, minutes, epochs, threads, resume)
        if recipe == "real":
            if not data or questions:
                raise InputError("--recipe real needs --data, and takes no --questions.")
            train_reader_on_real(data, run)
        if recipe == "squad" or confidence:
            with labelled_corpus(home, data, questions, collection, read_options) as corpus:
                if recipe == "squad":
                    train_reader(corpus, run, can_hold_out(corpus))
                if confidence:
                    calibrate_trained(corpus, "accurate", out, threads)
    print(f"To use this reader, set ASKLINE_READER={out}")


@options.reads_files("question", "answer")
def fast(
    read_options: ReadOptions,
    out: Out,
    data: Data = None,
    questions: Questions = None,
    collection: options.Collection = "default",
    limit: Limit = 12_000,
    home: options.Home = None,
) -> None:
    """Train the phrase scorer of the `phrases` mode, and fit its confidence."""
    with training():
        from askline.training.confidence import calibrate_trained, can_hold_out
        from askline.training.corpus import spread
        from askline.training.fast import train_fast

        with labelled_corpus(home, data, questions, collection, read_options) as corpus:
            hold_out = can_hold_out(corpus)
            seen = [q for q in corpus.questions if not (hold_out and q.held_out)]
            train_fast(corpus, spread(seen, limit), out)
            calibrate_trained(corpus, "phrases", out, threads=1)
    print(f"To use this model, set ASKLINE_FAST_MODEL={out}")


@options.reads_files("question", "answer")
def confidence(
    read_options: ReadOptions,
    out: Annotated[Path, Option(help="The folder to write confidence.json to: the model's.")],
    data: Data = None,
    questions: Questions = None,
    collection: options.Collection = "default",
    mode: Annotated[
        Literal["accurate", "phrases", "fast"],
        Option(help="accurate is for the reader. The other two are for the phrase scorer."),
    ] = "accurate",
    threads: Threads = CORES,
    home: options.Home = None,
) -> None:
    """Fit the confidence and the no-answer threshold of the model in use."""
    with training():
        from askline.training.confidence import fit_confidence

        with labelled_corpus(home, data, questions, collection, read_options) as corpus:
            asked = corpus.held_out if data else corpus.questions
            # Here `fast` names the model that `train fast` writes, as in version 0.1. Unlike a
            # question's mode, it does so even without ASKLINE_FAST_MODEL.
            fit_confidence(corpus, asked, "phrases" if mode == "fast" else mode, out, threads)


def forms(out: Out, data: PublicData, manuals: Manuals, home: Scratch) -> None:
    """Fit the confidence of spans and of passages for the reader in use, over six collections."""
    from askline.output.terminal import describe_figures
    from askline.settings import load_settings
    from askline.training.forms import train_forms
    from askline.training.question_sets import question_sets

    settings = load_settings().in_folder(home.expanduser().absolute())
    print(describe_figures(train_forms(settings, question_sets(data, manuals), out)))
    print(f"To use them, put the files of {out} in the folder that ASKLINE_READER names.")
