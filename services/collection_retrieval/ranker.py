"""The learned ranking by words: which question terms matter, and how the overlaps add up."""

from pathlib import Path

from shared.learning.linear import Blend
from shared.learning.model_files import ModelFile

SHIPPED = Path(__file__).parent / "model"
FILE_NAME = "words.json"

# How often a question's term is in the passage that answers it, for terms without a figure.
USUAL_NECESSITY = 0.8


class WordRanker(ModelFile):
    """`necessity` lowers words such as "name" and "year", which ask but rarely occur."""

    necessity: dict[str, float]
    blend: Blend

    def importance(self, term: str) -> float:
        return self.necessity.get(term, USUAL_NECESSITY) / USUAL_NECESSITY
