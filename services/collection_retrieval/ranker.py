"""The learned ranking by words: which question terms matter, and how the overlaps add up."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from shared.learning.linear import Blend
from shared.learning.model_files import ModelFile

SHIPPED = Path(__file__).parent / "model"
FILE_NAME = "words.json"

# How often a question's term is in the passage that answers it, for terms without a figure.
USUAL_NECESSITY = 0.8
_PRIOR_QUESTIONS = 20
_MIN_QUESTIONS = 30


class WordRanker(ModelFile):
    """`necessity` lowers words such as "name" and "year", which ask but rarely occur."""

    necessity: dict[str, float]
    blend: Blend

    def importance(self, term: str) -> float:
        return self.necessity.get(term, USUAL_NECESSITY) / USUAL_NECESSITY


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
