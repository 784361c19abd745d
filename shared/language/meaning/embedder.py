"""The embedding model that ships in the package. model/MODEL_CARD.md describes it."""

from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from tokenizers import Tokenizer

from shared.learning.onnx_sessions import TOKENIZER_FILE, open_shipped

# Stored vectors are this model's, so another model or limit needs a new format of collection.
SHIPPED = Path(__file__).parent / "model"
MAX_TOKENS = 192


class Embedder:
    """Threads may share one. Each call uses one core."""

    def __init__(self, folder: Path) -> None:
        self._session = open_shipped(folder)
        self._tokenizer = Tokenizer.from_file(str(folder / TOKENIZER_FILE))
        self._tokenizer.no_padding()
        self._tokenizer.enable_truncation(MAX_TOKENS)
        # "[SEP]" in a document is text like any other.
        self._tokenizer.encode_special_tokens = True

    def embed(self, text: str) -> NDArray[np.float32]:
        """The vector of the text's first `MAX_TOKENS` tokens. Its length is 1."""
        # The tokenizer refuses half of a surrogate pair.
        tokens = self._tokenizer.encode(text.encode(errors="replace").decode()).ids
        feed = {"input_ids": np.array([tokens], dtype=np.int64)}
        vector: NDArray[np.float32] = self._session.run(None, feed)[0][0]
        return vector


@cache
def embedder() -> Embedder:
    return Embedder(SHIPPED)
