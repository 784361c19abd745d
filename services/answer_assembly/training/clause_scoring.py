"""Fitting the clauses' weights to the facts that other texts give about the same subject."""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from services.answer_assembly.definitions.clause_scoring import ClauseTerms
from services.answer_assembly.definitions.selection import Material
from shared.language.terms import content_terms

MIN_SUBJECTS_WITH_FEATURE = 15
PENALTY = 200.0
# Scales a gain, which is a share of all the facts, to weights that round well.
SCALE = 30
MIN_WEIGHT = 0.015
# Beside the opener, what has been said is some of this many first clauses.
EARLY_CLAUSES = 10


@dataclass(frozen=True)
class Example:
    """`facts` are short texts, each with its worth. `counts` is the example's weight."""

    material: Material
    facts: dict[str, float]
    counts: float = 1.0


def fit_weights(examples: Sequence[Example]) -> dict[str, float]:
    """A clause's gain is how much more of the facts it holds than any one clause said before."""
    from sklearn.feature_extraction import DictVectorizer
    from sklearn.linear_model import Ridge

    rng = random.Random(0)
    by_example = [list(_gains(example, rng)) for example in examples]
    seen = Counter(
        chain.from_iterable({name for row, _ in each for name in row} for each in by_example)
    )
    rows = list(chain.from_iterable(by_example))
    vectorizer = DictVectorizer()
    matrix = vectorizer.fit_transform(
        {
            name: value
            for name, value in row.items()
            if seen[name] >= min(MIN_SUBJECTS_WITH_FEATURE, len(examples))
        }
        for row, _ in rows
    )
    counts = [e.counts for e, each in zip(examples, by_example, strict=True) for _ in each]
    model = Ridge(PENALTY, fit_intercept=False, solver="lsqr")
    model.fit(matrix, [gain for _, gain in rows], counts)
    weights = zip(vectorizer.feature_names_, model.coef_.round(3).tolist(), strict=True)
    return {name: weight for name, weight in weights if abs(weight) >= MIN_WEIGHT}


def _gains(example: Example, rng: random.Random) -> Iterator[tuple[dict[str, float], float]]:
    material, total = example.material, sum(example.facts.values())
    facts = {
        terms: SCALE * worth / total
        for text, worth in example.facts.items()
        if (terms := frozenset(content_terms(text)))
    }
    early = [wordings[0] for wordings in material.others[:EARLY_CLAUSES]]
    before = [material.opener, *rng.sample(early, min(rng.randint(0, 2), len(early)))]
    said = set(chain.from_iterable(clause.terms for clause in before))
    held = {terms: max(_share(terms, clause) for clause in before) for terms in facts}
    for wordings in material.others:
        if wordings[0] not in before:
            clause = rng.choice(wordings)
            gain = sum(w * max(0, _share(f, clause) - held[f]) for f, w in facts.items())
            yield clause.features(said, material.salience), gain


def _share(fact: frozenset[str], clause: ClauseTerms) -> float:
    return len(fact & clause.terms) / len(fact)
