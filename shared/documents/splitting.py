"""Cutting plain prose into passages of whole sentences."""

from collections.abc import Iterator

from shared.contracts.blocks import Span
from shared.language.sentences import HEADING, split_sentences

MAX_PASSAGE_CHARACTERS = 1500
# A paragraph break ends a passage of at least this length; shorter paragraphs are joined.
MIN_PASSAGE_CHARACTERS = 400
# Beyond this a "sentence" is a table or text without punctuation, and is cut at white space.
MAX_SENTENCE_CHARACTERS = 4000


def split_passages(text: str) -> list[list[Span]]:
    """Group the text's sentences into passages. Offsets are the document's."""
    passages: list[list[Span]] = []
    for sentence in split_sentences(text):
        for span in sentence_pieces(text, *sentence):
            if passages and _continues(text, passages[-1], span):
                passages[-1].append(span)
            else:
                passages.append([span])
    return passages


def _continues(text: str, passage: list[Span], sentence: Span) -> bool:
    start, end = passage[0][0], passage[-1][1]
    if sentence[1] - start > MAX_PASSAGE_CHARACTERS:
        return False
    if HEADING.match(text, passage[-1][0]):
        return True
    if HEADING.match(text, sentence[0]):
        return False
    return end - start < MIN_PASSAGE_CHARACTERS or text.count("\n", end, sentence[0]) < 2


def sentence_pieces(text: str, start: int, end: int) -> Iterator[Span]:
    """The sentence itself, unless it is too long to be one."""
    if end - start <= MAX_SENTENCE_CHARACTERS:
        yield start, end
        return
    while start < end:
        window = text[start : min(end, start + MAX_PASSAGE_CHARACTERS)]
        if start + len(window) < end:
            breaks = (window.rfind(gap, len(window) // 2) for gap in "\n \t,")
            window = window[: next((at + 1 for at in breaks if at > 0), None)]
        if piece := window.strip():
            first = start + window.index(piece[0])
            yield first, first + len(piece)
        start += len(window)
