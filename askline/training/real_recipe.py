"""The reader's `real` recipe: what it is trained on, and in which shares."""

import random
from collections.abc import Callable
from pathlib import Path

from askline.training.real_data import REAL_QUERIES, Split, read_split
from services.answer_assembly.spans.reader_input import Encoder
from services.answer_assembly.training.reader.curriculum import Curriculum
from services.answer_assembly.training.reader.examples import WindowMaker
from services.answer_assembly.training.reader.generated.cases import Case
from services.answer_assembly.training.reader.generated.headings import (
    subject_in_heading,
    varied_path,
)
from services.answer_assembly.training.reader.generated.look_alikes import near_miss, under_heading
from services.answer_assembly.training.reader.generated.negation import negation
from services.answer_assembly.training.reader.generated.tables import (
    Table,
    asked_lookup,
    generated_lookup,
)
from services.answer_assembly.training.reader.mixture import Mixture, Source, generated_source
from services.answer_assembly.training.reader.negatives import NegativeFinder
from shared.contracts.errors import InputError
from shared.language.terms import content_terms

# Percentages of the examples. Each source's share includes its negatives.
SHARES = {
    "squad": 58,
    "nq-qed": 15,
    "tydiqa": 6,
    "qa-feedback": 4,
    "quoref": 1.5,
    "generated look-ups": 7,
    "asked look-ups": 0.5,
    "real subjects in headings": 2,
    "invented subjects in headings": 2,
    "near misses": 2.5,
    "negation": 1.5,
}
PROSE = ("squad", *REAL_QUERIES, "qa-feedback", "quoref")

MakeCase = Callable[[], Case | None]


def real_mixture(data: Path, encoder: Encoder, seed: int) -> tuple[Mixture, int]:
    """The examples to train on, and the number of questions that are not generated."""
    rng = random.Random(seed)
    splits = {name: read_split(data, name) for name in PROSE}
    tables = read_split(data, "wikitablequestions")
    for name, split in (splits | {"wikitablequestions": tables}).items():
        if not split.questions:
            raise InputError(f"The train split of {name} in {data} has no question to learn from.")
    passages = {key: each for split in splits.values() for key, each in split.passages.items()}
    windows, finder = WindowMaker(encoder, passages, varied_path), NegativeFinder(passages)
    sources: dict[str, Source] = {
        name: Curriculum(
            split.questions, windows, finder.lacking_the_answer, rng.getrandbits(32)
        ).draw
        for name, split in splits.items()
    }
    real = Split([q for name in REAL_QUERIES for q in splits[name].questions], passages)
    generators: dict[str, MakeCase] = {
        **_lookups(tables, rng),
        "real subjects in headings": lambda: _subject_in_heading(real, finder, rng),
        "invented subjects in headings": lambda: under_heading(rng),
        "near misses": lambda: near_miss(rng),
        "negation": lambda: negation(rng),
    }
    sources |= {name: generated_source(make, encoder) for name, make in generators.items()}
    return Mixture(sources, SHARES, rng), sum(len(split.questions) for split in splits.values())


def _lookups(split: Split, rng: random.Random) -> dict[str, MakeCase]:
    by_id = {key: Table.from_markdown(*passage) for key, passage in split.passages.items()}
    tables = list(by_id.values())

    def asked() -> Case | None:
        item = rng.choice(split.questions)
        return asked_lookup(by_id[item.passage_id], item.question, item.answer or "", rng)

    return {
        "generated look-ups": lambda: generated_lookup(rng.choice(tables), rng),
        "asked look-ups": asked,
    }


def _subject_in_heading(split: Split, finder: NegativeFinder, rng: random.Random) -> Case | None:
    item = rng.choice(split.questions)
    title, text = split.passages[item.passage_id]
    # Checked before searching, which costs far more.
    if not item.answer or set(content_terms(title)).isdisjoint(content_terms(item.question)):
        return None
    others = [split.passages[key][0] for key in finder.closest(item.question)]
    return subject_in_heading(item.question, item.answer, title, text, others, rng)
