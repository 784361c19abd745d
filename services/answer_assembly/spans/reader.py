"""The reader: an ONNX model that scores spans of a passage as answers to a question."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from services.answer_assembly.spans.reader_input import UNQUOTABLE, Encoder, Tokens
from shared.contracts.errors import InputError
from shared.contracts.excerpts import Passage
from shared.documents.views import View, view_of
from shared.learning.onnx_sessions import MODEL_FILE, TOKENIZER_FILE, open_session

SHIPPED = Path(__file__).parents[1] / "model"
FORMAT = "1"

WINDOW_TOKENS = 300
WINDOW_STRIDE = 230
MAX_ANSWER_TOKENS = 30
SPANS_PER_WINDOW = 8


@dataclass(frozen=True)
class ReadSpan:
    """`margin` is the span's logits less those of "no answer here", so it compares across passages.

    `probability` is the span's share among all spans of its window.
    """

    start: int
    end: int
    margin: float
    probability: float


class Reader:
    def __init__(self, folder: Path) -> None:
        for name in (MODEL_FILE, TOKENIZER_FILE):
            if not (folder / name).is_file():
                raise InputError(f"The reader's folder {folder} has no {name}.")
        try:
            self._encoder = Encoder(folder / TOKENIZER_FILE)
            self._session = open_session(folder / MODEL_FILE)
        except Exception as error:  # Neither library has a narrower common base class.
            raise InputError(f"Cannot load the reader in {folder}: {error}") from None
        self._inputs = [declared.name for declared in self._session.get_inputs()]
        known = {"input_ids", "attention_mask", "token_type_ids", "shape_ids"}
        if not known.issuperset(self._inputs) or len(self._session.get_outputs()) < 2:
            raise InputError(
                f"{folder / MODEL_FILE} is not a span model: it must take some of "
                f"{', '.join(sorted(known))}, and give start and end logits."
            )

    def read(self, question: str, passage: Passage) -> list[ReadSpan]:
        """The best spans, best first. Each lies within one sentence or one cell of the passage."""
        view = view_of(passage)
        tokens, stretch_of = self._encoder.view(view)
        asked, path = self._encoder.question(question), self._encoder.path(passage.path)
        spans: list[ReadSpan] = []
        overlap = WINDOW_TOKENS - WINDOW_STRIDE
        for first in range(0, max(len(tokens.ids) - overlap, bool(tokens.ids)), WINDOW_STRIDE):
            window = range(first, min(first + WINDOW_TOKENS, len(tokens.ids)))
            spans += self._read_window(asked, path, tokens.pick(window), stretch_of[window], view)
        return sorted(spans, key=lambda span: -span.margin)

    def _read_window(
        self,
        question: list[int],
        path: list[int],
        tokens: Tokens,
        stretch_of: NDArray[np.int64],
        view: View,
    ) -> list[ReadSpan]:
        encoded = self._encoder.pair(question, path, tokens)
        tensors = vars(encoded) | {"attention_mask": np.ones_like(encoded.input_ids)}
        outputs = self._session.run(None, {name: tensors[name][None] for name in self._inputs})
        text = slice(encoded.text_start, encoded.text_start + len(tokens.ids))
        starts, ends = (logits[0, text] - logits[0, 0] for logits in outputs[:2])
        quotable = encoded.shape_ids[text] != UNQUOTABLE
        opens = quotable & [not _inside_word(view.text, start) for start, _ in tokens.offsets]
        closes = quotable & [not _inside_word(view.text, end) for _, end in tokens.offsets]
        places = np.arange(len(starts))
        length = places - places[:, None]
        allowed = (length >= 0) & (length < MAX_ANSWER_TOKENS) & (stretch_of == stretch_of[:, None])
        firsts, lasts = np.nonzero(allowed & opens[:, None] & closes)
        if not len(firsts):
            return []
        margins = starts[firsts] + ends[lasts]
        odds = np.exp(margins - margins.max())
        shares = odds / odds.sum()
        return [
            ReadSpan(*span, float(margins[i]), float(shares[i]))
            for i in np.argsort(-margins)[:SPANS_PER_WINDOW]
            if (span := view.source(tokens.offsets[firsts[i]][0], tokens.offsets[lasts[i]][1]))
        ]


def _inside_word(text: str, position: int) -> bool:
    pair = text[max(0, position - 1) : position + 1]
    return len(pair) == 2 and pair.isalnum() and pair.isascii()
