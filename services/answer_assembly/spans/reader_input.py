"""A question and a stretch of text as the reader's input tensors."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from tokenizers import Tokenizer

from shared.contracts.blocks import Span

MAX_QUESTION_TOKENS = 64
MAX_TITLE_TOKENS = 12
SHAPES = 8


@dataclass(frozen=True)
class Tokens:
    """Word pieces, each with its place in the text and its shape."""

    ids: list[int]
    offsets: list[Span]
    shapes: list[int]

    def pick(self, indices: Sequence[int]) -> "Tokens":
        return Tokens(
            [self.ids[i] for i in indices],
            [self.offsets[i] for i in indices],
            [self.shapes[i] for i in indices],
        )


@dataclass(frozen=True)
class ReaderInput:
    """`[CLS] question [SEP] title : text [SEP]`; the text begins at `text_start`."""

    input_ids: NDArray[np.int64]
    token_type_ids: NDArray[np.int64]
    shape_ids: NDArray[np.int64]
    text_start: int


class Encoder:
    """Tokenises with the model's own `tokenizer.json`."""

    def __init__(self, tokenizer_file: Path) -> None:
        self.tokenizer = Tokenizer.from_file(str(tokenizer_file))
        self.tokenizer.no_padding()
        self.tokenizer.no_truncation()
        # "[SEP]" in a user's text is text.
        self.tokenizer.encode_special_tokens = True
        # The tokenizer's own template gives the special tokens, whatever the model's family.
        pair = self.tokenizer.encode("a", "a")
        first, second = pair.sequence_ids.index(0), pair.sequence_ids.index(1)
        self._open: list[int] = pair.ids[:first]
        self._middle: list[int] = pair.ids[first + 1 : second]
        self._close: list[int] = pair.ids[second + 1 :]
        self._text_type: int = pair.type_ids[second]

    def question(self, question: str) -> list[int]:
        return self._ids(question)[:MAX_QUESTION_TOKENS]

    def title(self, title: str) -> list[int]:
        ids = self._ids(title.replace("_", " "))[:MAX_TITLE_TOKENS]
        return ids + self._ids(":") if ids else []

    def text(self, text: str) -> Tokens:
        encoding = self.tokenizer.encode(text, add_special_tokens=False)
        offsets = encoding.offsets
        return Tokens(encoding.ids, offsets, [_shape(text, *span) for span in offsets])

    def pair(self, question: list[int], title: list[int], text: Tokens) -> ReaderInput:
        head = self._open + question + self._middle
        ids = np.array(head + title + text.ids + self._close, dtype=np.int64)
        types, shapes = np.zeros_like(ids), np.zeros_like(ids)
        types[len(head) :] = self._text_type
        text_start = len(head) + len(title)
        shapes[text_start : text_start + len(text.ids)] = text.shapes
        return ReaderInput(ids, types, shapes, text_start)

    def _ids(self, text: str) -> list[int]:
        return list(self.tokenizer.encode(text, add_special_tokens=False).ids)


def _shape(text: str, start: int, end: int) -> int:
    """What an uncased vocabulary hides: capitals, and whether a space comes before."""
    piece = text[start:end]
    case = 2 if len(piece) > 1 and piece.isupper() else int(piece[:1].isupper())
    attached = start > 0 and not text[start - 1].isspace()
    return 1 + case + 3 * attached
