"""Both answer-type classifiers, trained together and kept in one file of arrays."""

import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, Self

import numpy as np
from pydantic import BaseModel

from services.question_analysis.answer_types.linear import LinearClassifier
from services.question_analysis.answer_types.trie import Trie
from services.question_analysis.lexicon import Lexicon
from shared.contracts.errors import InputError
from shared.language.questions import canonical_question

SHIPPED = Path(__file__).parents[1] / "model" / "answer_types.npz"


class _Tables(BaseModel):
    format: Literal[1] = 1
    lexicon: Lexicon
    trie: Trie
    labels: list[str]
    rows: dict[str, int]


@dataclass(frozen=True)
class AnswerTypeModels:
    linear: LinearClassifier
    trie: Trie

    @classmethod
    def fit(cls, questions: Sequence[str], labels: Sequence[str], lexicon: Lexicon) -> Self:
        canonical = [canonical_question(question) for question in questions]
        return cls(LinearClassifier.fit(canonical, labels, lexicon), Trie.fit(canonical, labels))

    @classmethod
    def load(cls, path: Path) -> Self:
        try:
            with np.load(path) as arrays:
                tables = _Tables.model_validate_json(arrays["tables"].tobytes())
                weights = arrays["weights"]
        except (OSError, KeyError, ValueError, zipfile.BadZipFile) as error:
            raise InputError(f"Cannot read the answer-type model {path}: {error}") from None
        return cls(
            LinearClassifier(tables.lexicon, tables.labels, tables.rows, weights), tables.trie
        )

    def save(self, path: Path) -> None:
        linear = self.linear
        tables = _Tables(
            lexicon=linear.lexicon, trie=self.trie, labels=linear.labels, rows=linear.rows
        )
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("wb") as file:
            encoded = np.frombuffer(tables.model_dump_json().encode(), dtype=np.uint8)
            np.savez_compressed(file, tables=encoded, weights=linear.weights)
