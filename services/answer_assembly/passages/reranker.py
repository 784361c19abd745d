"""The reranker: a model that reads a question and a passage together, and scores their fit."""

from pathlib import Path

from services.answer_assembly.spans.reader_input import Encoder
from shared.contracts.excerpts import Passage
from shared.documents.views import view_of
from shared.learning.onnx_sessions import TOKENIZER_FILE, open_shipped

SHIPPED = Path(__file__).parents[1] / "model" / "reranker"
MAX_TEXT_TOKENS = 200


class Reranker:
    def __init__(self, folder: Path = SHIPPED) -> None:
        self._session = open_shipped(folder)
        self._encoder = Encoder(folder / TOKENIZER_FILE)

    def score(self, question: str, passage: Passage) -> float:
        """Log-odds that the passage answers the question: from about -11 to 11."""
        encoder = self._encoder
        tokens = encoder.text(view_of(passage).text)
        tokens = tokens.pick(range(min(len(tokens.ids), MAX_TEXT_TOKENS)))
        pair = encoder.pair(encoder.question(question), encoder.path(passage.path), tokens)
        feed = {"input_ids": pair.input_ids[None], "token_type_ids": pair.token_type_ids[None]}
        return float(self._session.run(None, feed)[0][0, 0])
