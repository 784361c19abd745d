"""Training the biography classifiers so that they hold on styles they have not seen.

Most sources have one class and one house style, so a classifier would happily learn the source.
Against that, pages are also shown without their opening, and with another page's; sources count
equally; and the final blend is fitted to scores for sources that were left out.
"""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from services.biography_classification.abstraction import Gazetteer, is_about
from services.biography_classification.classifier import (
    READ_CHARACTERS,
    AbstractedPage,
    BiographyModel,
    PageRow,
    abstract_page,
    genre_features,
)
from services.biography_classification.ngram_rules import NgramRules
from services.biography_classification.svm import LinearSvm, svm_features
from shared.contracts.collections import Identifier
from shared.contracts.errors import InputError
from shared.language.people.names import mentions, name_of
from shared.language.sentences import split_sentences
from shared.language.terms import words
from shared.language.wordnet import LOCATIONS, PEOPLE, WordNet
from shared.learning.linear import Logistic

FOLDS = 3
# Enough of a source to find its frequent n-grams.
RULE_SAMPLE = 250
MIN_EACH_CLASS = 10
# Accepting a wrong page is worse than missing a right one: each counts this many times as much.
NO_BIOGRAPHY_COST = 5.0
STRANGER_COST = 2.0
# Ways in which a page that lost its first sentence may still name its subject.
_INTRODUCTIONS = (
    "It was the work of {}.",
    "Few had heard of {}.",
    "{} saw it so.",
    "That fell to {}.",
)


class LabelledPage(PageRow):
    biography: bool
    id: Identifier = ""
    source: str = ""


@dataclass(frozen=True)
class _Example:
    group: tuple[str, bool]
    page: int
    abstracted: AbstractedPage
    grams: set[str]


def train_biography(pages: Sequence[LabelledPage], wordnet: WordNet) -> BiographyModel:
    if (
        min(sum(page.biography == wanted for page in pages) for wanted in (True, False))
        < MIN_EACH_CLASS
    ):
        raise InputError(f"Training needs {MIN_EACH_CLASS} biographies and as many other pages.")
    gazetteer = _gazetteer(pages, wordnet)
    examples = list(_examples(pages, gazetteer))
    rows, labels = [], []
    for held_out in _folds(examples):
        svm, rules = _fit([example for example in examples if example.page not in held_out])
        unseen = [example for example in examples if example.page in held_out]
        rows += [genre_features(example.abstracted, svm, rules) for example in unseen]
        labels += unseen
    right = [example.group[1] for example in labels]
    weights = [
        w if is_biography else w * NO_BIOGRAPHY_COST
        for w, is_biography in zip(_weights(labels), right, strict=True)
    ]

    def fitted(*names: str) -> Logistic:
        return Logistic.fit([{n: row[n] for n in names or row} for row in rows], right, weights)

    svm, rules = _fit(examples)
    return BiographyModel(
        given_names=sorted(gazetteer.given_names),
        places=sorted(gazetteer.places),
        svm=svm,
        rules=rules,
        genre={"blend": fitted(), "svm": fitted("svm"), "rules": fitted("rules")},
        subject=_fit_subject(pages, gazetteer),
    )


def strangers(page: LabelledPage, given_names: frozenset[str]) -> list[str]:
    """Other people whom a biography names in full."""
    subject, text = name_of(page.subject or page.title), page.text[:READ_CHARACTERS]
    named = {
        mention.name: text[mention.start : mention.end]
        for mention in mentions(text)
        if len(mention.name) in (2, 3) and mention.name[0] in given_names
    }
    return [
        written
        for name, written in named.items()
        if not is_about(subject, name) and not is_about(name, subject)
    ]


def _gazetteer(pages: Sequence[LabelledPage], wordnet: WordNet) -> Gazetteer:
    subjects = (name_of(page.subject or "") for page in pages if page.biography)
    given = Counter(name[0] for name in subjects if len(name) > 1)
    places: set[str] = set()
    for synset in wordnet.synsets("noun").values():
        proper = [word for word in synset.words if word.istitle()]
        if synset.category == LOCATIONS:
            places.update(" ".join(words(word)) for word in proper)
        elif synset.category == PEOPLE and synset.is_instance:
            given.update(name[0] for word in proper if len(name := name_of(word)) > 1)
    return Gazetteer(
        frozenset(n for n, count in given.items() if count > 1 and len(n) > 2), frozenset(places)
    )


def _examples(pages: Sequence[LabelledPage], gazetteer: Gazetteer) -> Iterator[_Example]:
    rng = random.Random(0)
    others = [page for page in pages if not page.biography]
    for number, page in enumerate(pages):
        other = rng.choice(others)
        restyled = (
            rng.choice((page.title, other.title, "")),
            _restyled(page, other.text[:2000], rng),
        )
        for title, variant in ((page.title, page.text), restyled):
            subject = page.subject if rng.random() < 0.7 else None
            abstracted = abstract_page(title, variant, subject, gazetteer)
            yield _Example(
                (page.source, page.biography), number, abstracted, svm_features(abstracted.tokens)
            )


def _restyled(page: LabelledPage, unrelated: str, rng: random.Random) -> str:
    """Without its first sentences, often shorter, and half the time after another opening."""
    text = page.text[: 2 * READ_CHARACTERS]
    starts = [start for start, _ in split_sentences(text)]
    first = rng.randint(1, len(starts) // 3) if len(starts) > 3 else 0
    body = text[starts[first] if starts else 0 :][: rng.choice((700, 1500, READ_CHARACTERS))]
    if page.subject or page.biography:
        body = f"{rng.choice(_INTRODUCTIONS).format(page.subject or page.title)} {body}"
    borrowed = split_sentences(unrelated)[1 : rng.randint(2, 4)] if rng.random() < 0.5 else []
    return (
        " ".join(unrelated[start:end] for start, end in borrowed)[: len(body) // 2] + "\n\n" + body
    )


def _folds(examples: Sequence[_Example]) -> Iterator[set[int]]:
    """Biographies are left out by source, where there are enough sources; the rest by page."""
    sources = sorted({example.group[0] for example in examples if example.group[1]})
    by_source = len(sources) >= FOLDS

    def fold(example: _Example) -> int:
        source, is_biography = example.group
        return (sources.index(source) if is_biography and by_source else example.page) % FOLDS

    return ({example.page for example in examples if fold(example) == n} for n in range(FOLDS))


def _weights(examples: Sequence[_Example]) -> list[float]:
    """The two classes count equally, and so do the sources within each."""
    sizes = Counter(example.group for example in examples)
    sources = Counter(is_biography for _, is_biography in sizes)
    return [len(examples) / 2 / sources[e.group[1]] / sizes[e.group] for e in examples]


def _fit(examples: Sequence[_Example]) -> tuple[LinearSvm, NgramRules]:
    samples: dict[tuple[str, bool], list[list[str]]] = {}
    for example in examples:
        samples.setdefault(example.group, []).append(example.abstracted.tokens)
    samples = {g: found[:: max(1, len(found) // RULE_SAMPLE) | 1] for g, found in samples.items()}
    rules = NgramRules.fit(
        [found for (_, is_biography), found in samples.items() if is_biography],
        [
            tokens
            for (_, is_biography), found in samples.items()
            if not is_biography
            for tokens in found
        ],
    )
    labels = [example.group[1] for example in examples]
    return LinearSvm.fit([example.grams for example in examples], labels, _weights(examples)), rules


def _fit_subject(pages: Sequence[LabelledPage], gazetteer: Gazetteer) -> Logistic:
    """A biography's own subject against the others that it names, under its title or another."""
    rng = random.Random(0)
    rows, right = [], []
    biographies = [page for page in pages if page.biography]
    others = [page for page in pages if not page.biography]
    for page in biographies[:: max(1, len(biographies) // 2000)]:
        title = rng.choice((page.title, page.title, "", rng.choice(others).title))
        text = page.text
        if rng.random() < 0.4:
            text = _restyled(page, rng.choice(others).text[:2000], rng)
        named = strangers(page, gazetteer.given_names)
        for subject in (
            page.subject or page.title,
            *named[:1],
            *rng.sample(named, min(1, len(named))),
        ):
            abstracted = abstract_page(title, text, subject, gazetteer)
            if abstracted.named:
                rows.append(abstracted.evidence)
                right.append(subject not in named)
    if len(set(right)) < 2:
        raise InputError("Training needs biographies with a subject, that also name other people.")
    return Logistic.fit(rows, right, [1.0 if own else STRANGER_COST for own in right])
