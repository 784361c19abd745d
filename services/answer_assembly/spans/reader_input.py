"""A question and a stretch of text as the reader's input tensors."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from tokenizers import Tokenizer

from shared.contracts.blocks import Span
from shared.documents.views import View

MAX_QUESTION_TOKENS = 64
MAX_PATH_TOKENS = 24
# No one heading may fill the path, and the title keeps its start however deep the section is.
MAX_HEADING_TOKENS = 12
MIN_TITLE_TOKENS = 6
PATH_SEPARATOR = " > "
SHAPES = 8
# The shape of every token that is not the document's own text: question, path and cell labels.
UNQUOTABLE = 0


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
    """`[CLS] question [SEP] path : text [SEP]`; the text begins at `text_start`."""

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
        self._colon, self._separator = self._ids(":"), self._ids(PATH_SEPARATOR)

    def question(self, question: str) -> list[int]:
        return self._ids(question)[:MAX_QUESTION_TOKENS]

    def path(self, path: str) -> list[int]:
        """A title and its headings. If they are too long, the outer headings go first."""
        title, *headings = (
            self._ids(part)[:MAX_HEADING_TOKENS]
            for part in path.replace("_", " ").split(PATH_SEPARATOR)
        )
        room = MAX_PATH_TOKENS - min(len(title), MIN_TITLE_TOKENS)
        inner: list[int] = []
        for heading in filter(None, reversed(headings)):
            longer = self._separator + heading + inner
            if len(longer) > room:
                break
            inner = longer
        ids = title[: MAX_PATH_TOKENS - len(inner)] + inner
        return ids + self._colon if ids else []

    def text(self, text: str, first: int = 0, last: int | None = None) -> Tokens:
        """Of `text[first:last]`, with offsets in the whole text."""
        encoding = self.tokenizer.encode(text[first:last], add_special_tokens=False)
        offsets = [(first + start, first + end) for start, end in encoding.offsets]
        return Tokens(encoding.ids, offsets, [_shape(text, *span) for span in offsets])

    def view(self, view: View) -> tuple[Tokens, NDArray[np.int64]]:
        """The tokens of the sentences in play, and the number of each one's sentence or cell.

        An answer's tokens must all have one number. A label's tokens are `UNQUOTABLE`.
        """
        tokens = self.text(view.text, *_around_sentences(view))
        starts = [start for start, _ in tokens.offsets]
        kept = [range(bisect_left(starts, s), bisect_left(starts, e)) for s, e in view.sentences]
        stretches = np.repeat(np.arange(len(kept)), list(map(len, kept)))
        tokens = tokens.pick([i for sentence in kept for i in sentence])
        if view.copies == [(0, len(view.text), 0)]:
            return tokens, stretches
        stretches *= len(view.copies)
        for i, (start, end) in enumerate(tokens.offsets):
            # Some tokenizers count the space before a word as part of it.
            start += end - start > 1 and view.text[start].isspace()
            tokens.offsets[i] = start, end
            if view.source(start, end):
                stretches[i] += view.copy_at(start) or 0
            else:
                tokens.shapes[i] = UNQUOTABLE
        return tokens, stretches

    def pair(self, question: list[int], path: list[int], text: Tokens) -> ReaderInput:
        head = self._open + question + self._middle
        ids = np.array(head + path + text.ids + self._close, dtype=np.int64)
        types, shapes = np.zeros_like(ids), np.zeros_like(ids)
        types[len(head) :] = self._text_type
        text_start = len(head) + len(path)
        shapes[text_start : text_start + len(text.ids)] = text.shapes
        return ReaderInput(ids, types, shapes, text_start)

    def _ids(self, text: str) -> list[int]:
        return list(self.tokenizer.encode(text, add_special_tokens=False).ids)


def _around_sentences(view: View) -> Span:
    """From the space before those in play to the one after: the rest cannot change their tokens."""
    if not view.sentences:
        return 0, 0
    after = view.text.find(" ", view.sentences[-1][1])
    before = view.text.rfind(" ", 0, view.sentences[0][0])
    return max(before, 0), after if after >= 0 else len(view.text)


def _shape(text: str, start: int, end: int) -> int:
    """What an uncased vocabulary hides: capitals, and whether a space comes before."""
    piece = text[start:end]
    case = 2 if len(piece) > 1 and piece.isupper() else int(piece[:1].isupper())
    attached = start > 0 and not text[start - 1].isspace()
    return 1 + case + 3 * attached
