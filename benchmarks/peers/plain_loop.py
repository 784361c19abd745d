"""The plain loop: bm25s, then Askline's own reader over the top 5 whole passages."""

from collections.abc import Callable, Sequence

import bm25s
import Stemmer

from services.answer_assembly.spans.reader import SHIPPED, Reader
from shared.contracts.collections import Document
from shared.contracts.excerpts import Passage
from shared.language.questions import canonical_question
from shared.language.sentences import split_sentences

TOP = 5


def load(documents: Sequence[Document]) -> Callable[[str], str]:
    """A span's score is the reader's margin plus its passage's BM25 score."""
    stemmer, reader, index = Stemmer.Stemmer("english"), Reader(SHIPPED), bm25s.BM25()

    def tokens(texts: list[str]) -> object:
        return bm25s.tokenize(texts, stopwords="en", stemmer=stemmer, show_progress=False)

    index.index(tokens([f"{d.title} {d.text}" for d in documents]), show_progress=False)

    def answer(question: str) -> str:
        numbers, scores = index.retrieve(tokens([question]), k=TOP, show_progress=False)
        found = []
        for number, score in zip(numbers[0], scores[0], strict=True):
            text, title = documents[number].text, documents[number].title
            passage = Passage(
                document_id="", title=title, start=0, text=text, sentences=split_sentences(text)
            )
            for span in reader.read(canonical_question(question), passage)[:1]:
                found.append((span.margin + float(score), text[span.start : span.end]))
        return max(found, default=(0.0, ""))[1]

    return answer
