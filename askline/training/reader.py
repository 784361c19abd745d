"""Training the reader on a corpus."""

import logging
import os
import shutil
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import torch
from safetensors import safe_open

from askline.training.corpus import Corpus, is_held_out
from askline.training.real_recipe import real_mixture
from services.answer_assembly.spans.reader import SHIPPED
from services.answer_assembly.spans.reader_input import Encoder
from services.answer_assembly.training.reader.base_model import load_base_weights, minilm_folder
from services.answer_assembly.training.reader.curriculum import Curriculum, TrainingQuestion
from services.answer_assembly.training.reader.examples import Example, WindowMaker
from services.answer_assembly.training.reader.export import export_reader, import_reader
from services.answer_assembly.training.reader.loop import Schedule, fit
from services.answer_assembly.training.reader.network import SpanNetwork
from shared.contracts.errors import InputError
from shared.contracts.excerpts import Passage
from shared.language.terms import content_terms
from shared.learning.onnx_sessions import MODEL_FILE, TOKENIZER_FILE
from shared.search.queries import AnyOf, in_words
from shared.search.stores import open_store

log = logging.getLogger(__name__)

CHECKPOINT = "checkpoint.safetensors"
RATE_FROM_SCRATCH = 2e-4
# Gentler, so that a few hundred questions do not wipe out what the reader knows.
RATE_FROM_READER = 1e-4
NEGATIVE_DEPTH = 6
# Going on from a trained reader, the `real` recipe leaves these alone and sees more examples.
FROZEN_LAYERS = 2


@dataclass(frozen=True)
class Run:
    """Where training starts and ends, and its limits. `reader` is None for the shipped one."""

    out: Path
    reader: Path | None
    from_scratch: bool
    minutes: float
    epochs: float
    threads: int
    resume: bool


def train_reader(corpus: Corpus, run: Run, hold_out: bool) -> None:
    """Train on a corpus: SQuAD, or the user's own questions."""
    network, encoder, progress = _begin(run)
    used = [q for q in corpus.questions if not (hold_out and q.held_out)]
    questions = [TrainingQuestion(q.row.question, q.answer, _key(q.passage)) for q in used]
    windows = WindowMaker(encoder, {_key(q.passage): _texts(q.passage) for q in used})
    negatives = _negatives(corpus, windows, hold_out)
    log.info("%d questions; %d more have no answer in the collection", len(used), corpus.unplaced)
    curriculum = Curriculum(questions, windows, negatives, seed=round(1000 * progress))
    _fit_and_export(network, curriculum.draw, len(questions), run, progress)


def train_reader_on_real(data: Path, run: Run) -> None:
    """Train on real queries, SQuAD, tables and generated examples, from a data folder."""
    network, encoder, progress = _begin(run)
    if not run.from_scratch:
        network.freeze_lowest(FROZEN_LAYERS)
    mixture, questions = real_mixture(data, encoder, seed=round(1000 * progress))
    log.info("%d questions, beside the generated ones", questions)
    _fit_and_export(network, mixture.draw, questions, run, progress)
    log.info("Examples drawn: %s", ", ".join(f"{n} {name}" for name, n in mixture.drawn.items()))


def _begin(run: Run) -> tuple[SpanNetwork, Encoder, float]:
    """The network to go on from, its encoder, and the share of the run that is already done."""
    start = minilm_folder() if run.from_scratch else run.reader or SHIPPED
    if run.out.resolve() == start.resolve():
        raise InputError(f"{run.out} holds the reader in use. Choose another --out.")
    weights = load_base_weights(start) if run.from_scratch else import_reader(start / MODEL_FILE)
    progress = 0.0
    if run.resume:
        weights, progress = _read_checkpoint(run.out / CHECKPOINT)
    run.out.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(start / TOKENIZER_FILE, run.out / TOKENIZER_FILE)
    torch.manual_seed(0)
    return SpanNetwork.from_weights(weights), Encoder(run.out / TOKENIZER_FILE), progress


def _fit_and_export(
    network: SpanNetwork,
    draw: Callable[[float], Example],
    questions: int,
    run: Run,
    progress: float,
) -> None:
    rate = RATE_FROM_SCRATCH if run.from_scratch else RATE_FROM_READER
    examples = max(1, round(run.epochs * questions))
    schedule = Schedule(run.minutes, examples, rate, run.threads, progress)
    # PyTorch's optimiser makes this folder, and would otherwise leave it in the system's own.
    with tempfile.TemporaryDirectory(prefix="askline-") as scratch:
        os.environ["TORCHINDUCTOR_CACHE_DIR"] = scratch
        fit(network, draw, schedule, run.out / CHECKPOINT)
    export_reader(network.state_dict(), run.out / MODEL_FILE)


def _negatives(
    corpus: Corpus, windows: WindowMaker, hold_out: bool
) -> Callable[[TrainingQuestion], list[str]]:
    index = open_store(corpus.settings).index(corpus.collection)

    def lacking_the_answer(item: TrainingQuestion) -> list[str]:
        query = [AnyOf([in_words(term) for term in set(content_terms(item.question))])]
        found = [
            passage
            for passage in index.search(query, NEGATIVE_DEPTH)
            if not (item.answer and item.answer.lower() in passage.text.lower())
            and not (hold_out and is_held_out(passage.title or passage.document_id))
        ]
        for passage in found:
            windows.add(_key(passage), *_texts(passage))
        return list(map(_key, found))

    return lacking_the_answer


def _read_checkpoint(path: Path) -> tuple[dict[str, torch.Tensor], float]:
    if not path.exists():
        raise InputError(f"There is no checkpoint to resume from at {path}.")
    with safe_open(path, "pt") as file:
        names = file.keys()
        return {name: file.get_tensor(name) for name in names}, float(file.metadata()["progress"])


def _key(passage: Passage) -> str:
    return f"{passage.start} {passage.document_id}"


def _texts(passage: Passage) -> tuple[str, str]:
    return passage.path, passage.text
