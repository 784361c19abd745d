"""Models that cache their scores, for fitting that answers the same question many times."""

from dataclasses import replace

from services.answer_assembly.passages.reranker import Reranker
from services.answer_assembly.spans.question import SpanQuestion
from services.answer_assembly.spans.reader import ReadSpan
from services.answer_assembly.stage import Models
from shared.contracts.excerpts import Passage
from shared.contracts.request import Mode


def remembering(models: Models, mode: Mode = "accurate") -> Models:
    """The same models, with a reader that reads each window only once."""
    method = models.methods[mode]
    read: dict[object, list[ReadSpan]] = {}

    def spans_of(question: SpanQuestion, passage: Passage) -> list[ReadSpan]:
        key = (
            question.request.collection,
            question.analysis.text,
            passage.place,
            *passage.sentences,
        )
        if key not in read:
            read[key] = method.find_spans(question, passage)
        return read[key]

    return replace(models, methods={mode: replace(method, find_spans=spans_of)})


class RememberingReranker(Reranker):
    def __init__(self, reranker: Reranker) -> None:
        self._reranker = reranker
        self._scores: dict[object, float] = {}

    def score(self, question: str, passage: Passage) -> float:
        key = (question, passage.place, passage.text, *passage.sentences)
        if key not in self._scores:
            self._scores[key] = self._reranker.score(question, passage)
        return self._scores[key]
