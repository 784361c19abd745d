"""Training the biography classifiers so that they hold on styles they have not seen.

Most sources have one class and one house style, so a classifier would happily learn the source.
Against that, pages are also shown cut short, without their opening, and with another page's;
sources count equally; and the final blend is fitted to scores for sources that were left out.
"""

import random
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from services.biography_classification.abstraction import Gazetteer
from services.biography_classification.classifier import (
    BiographyModel,
    SecondOpinion,
    genre_features,
)
from services.biography_classification.genre import statement_features
from services.biography_classification.ngram_rules import NgramRules
from services.biography_classification.pages import AbstractedPage, abstract_page
from services.biography_classification.svm import LinearSvm, MeaningSvm, svm_features
from services.biography_classification.training.gazetteer import build_gazetteer
from services.biography_classification.training.labelled import (
    Group,
    LabelledPage,
    balancing_weights,
    spread,
)
from services.biography_classification.training.subjects import fit_subjects
from services.biography_classification.training.variants import restyled, shortened
from shared.contracts.errors import InputError
from shared.language.meaning.embedder import embedder
from shared.language.terms import words
from shared.language.wordnet import WordNet
from shared.learning.linear import Logistic

FOLDS = 3
# Enough of a source to find its frequent n-grams, and its place among the embeddings.
RULE_SAMPLE = 250
MEANING_SAMPLE = 200
MIN_EACH_CLASS = 10

Vector = NDArray[np.float32]


@dataclass(frozen=True)
class _Example:
    group: Group
    fold: int
    page: AbstractedPage
    grams: list[str]
    statements: list[str]
    vector: Vector | None


class _Scorers(NamedTuple):
    svm: LinearSvm
    rules: NgramRules
    statements: LinearSvm
    meaning: MeaningSvm


def train_biography(
    pages: Sequence[LabelledPage], wordnet: WordNet, embed: Callable[[str], Vector] | None = None
) -> BiographyModel:
    """Several runs can share a cache of embeddings as `embed`."""
    pages = [page for page in pages if words(page.text[:1000])]
    if min(sum(p.biography == label for p in pages) for label in (True, False)) < MIN_EACH_CLASS:
        raise InputError(
            f"Training needs {MIN_EACH_CLASS} biographies and as many other pages, all with text."
        )
    gazetteer = build_gazetteer(pages, wordnet)
    subject, topic = fit_subjects(pages, gazetteer)
    examples = list(_examples(pages, gazetteer, embed or cache(embedder().embed)))
    scored = [pair for fold in range(FOLDS) for pair in _scores_when_left_out(examples, fold)]

    def fitted(*names: str) -> Logistic:
        rows = [(group, row) for group, row in scored if row.keys() >= set(names)]
        groups = [group for group, _ in rows]
        return Logistic.fit(
            [{name: row[name] for name in names} for _, row in rows],
            [label for _, label in groups],
            balancing_weights(groups),
        )

    by_words = [name for name in scored[0][1] if name != "meaning"]
    scorers = _fit(examples)
    return BiographyModel(
        given_names=sorted(gazetteer.given_names),
        places=sorted(gazetteer.places),
        roles=sorted(gazetteer.roles),
        mens_names=sorted(gazetteer.mens_names),
        svm=scorers.svm,
        rules=scorers.rules,
        statements=scorers.statements,
        genre={"blend": fitted(*by_words), "svm": fitted("svm"), "rules": fitted("rules")},
        second_opinion=SecondOpinion(meaning=scorers.meaning, blend=fitted(*by_words, "meaning")),
        subject=subject,
        topic=topic,
    )


def folds_of(pages: Sequence[LabelledPage]) -> list[int]:
    """Each class is dealt to every fold: by source if it has enough of them, else by page.

    Sources with both classes are dealt first, so that each stays in one fold.
    """
    groups = {page.group for page in pages}
    sources = {
        label: sorted(
            (source for source, own in groups if own == label),
            key=lambda source: ((source, not label) not in groups, source),
        )
        for label in (True, False)
    }
    turns = {label: count() for label in sources}

    def place(source: str, label: bool) -> int:
        return sources[label].index(source) if len(sources[label]) >= FOLDS else next(turns[label])

    return [place(*page.group) % FOLDS for page in pages]


def _examples(
    pages: Sequence[LabelledPage], gazetteer: Gazetteer, embed: Callable[[str], Vector]
) -> Iterator[_Example]:
    rng = random.Random(0)
    others = [page for page in pages if not page.biography]
    embedded = set(spread(pages, MEANING_SAMPLE))
    for number, (page, fold) in enumerate(zip(pages, folds_of(pages), strict=True)):
        other = rng.choice(others)
        for title, text in (
            (page.title, page.text),
            (rng.choice((page.title, "")), shortened(page.text, rng.choice((400, 600, 900)))),
            (rng.choice((page.title, other.title, "")), restyled(page, other.text, rng)),
        ):
            subject = page.subject if rng.random() < 0.5 else None
            seen = abstract_page(title, text, subject, gazetteer)
            vector = embed(seen.lead) if number in embedded else None
            grams, statements = map(_compact, (svm_features(seen.tokens), statement_features(seen)))
            yield _Example(page.group, fold, seen, grams, statements, vector)


def _compact(features: set[str]) -> list[str]:
    """As sets of separate strings, the public data's features would take gigabytes."""
    return sorted(map(sys.intern, features))


def _scores_when_left_out(
    examples: Sequence[_Example], fold: int
) -> Iterator[tuple[Group, dict[str, float]]]:
    svm, rules, statements, meaning = _fit([e for e in examples if e.fold != fold])
    for example in (e for e in examples if e.fold == fold):
        row = genre_features(example.page, svm, rules, statements)
        if example.vector is not None:
            row["meaning"] = meaning.score(example.vector)
        yield example.group, row


def _fit(examples: Sequence[_Example]) -> _Scorers:
    samples: dict[Group, list[list[str]]] = {}
    for example in examples:
        samples.setdefault(example.group, []).append(example.page.tokens)
    # The step is no multiple of three, or it would always land on the same variant of a page.
    samples = {g: own[:: len(own) // RULE_SAMPLE // 3 * 3 + 1] for g, own in samples.items()}
    rules = NgramRules.fit(
        [own for (_, label), own in samples.items() if label],
        [tokens for (_, label), own in samples.items() if not label for tokens in own],
    )
    groups = [example.group for example in examples]
    labels, weights = [label for _, label in groups], balancing_weights(groups)
    embedded = [(e.group, e.vector) for e in examples if e.vector is not None]
    return _Scorers(
        LinearSvm.fit([example.grams for example in examples], labels, weights),
        rules,
        LinearSvm.fit([example.statements for example in examples], labels, weights),
        MeaningSvm.fit(
            [vector for _, vector in embedded],
            [label for (_, label), _ in embedded],
            balancing_weights([group for group, _ in embedded]),
        ),
    )
