"""How often a question's term is in the passage that answers it."""

from collections import Counter
from collections.abc import Iterable

from services.collection_retrieval.ranker import USUAL_NECESSITY

_PRIOR_QUESTIONS = 20
_MIN_QUESTIONS = 30


def learn_necessity(examples: Iterable[tuple[list[str], set[str]]]) -> dict[str, float]:
    """From each question's terms and the terms of the passage that answers it."""
    asked: Counter[str] = Counter()
    found: Counter[str] = Counter()
    for terms, passage in examples:
        asked.update(terms)
        found.update(passage.intersection(terms))
    rates = {
        term: (found[term] + _PRIOR_QUESTIONS * USUAL_NECESSITY) / (count + _PRIOR_QUESTIONS)
        for term, count in sorted(asked.items())
        if count >= _MIN_QUESTIONS
    }
    return {term: round(rate, 2) for term, rate in rates.items() if rate < USUAL_NECESSITY - 0.05}
