"""The job: a question and what the stages have found so far."""

import time
import uuid
from collections.abc import Callable, Collection
from typing import Any, Literal, Self

from pydantic import BaseModel

from shared.contracts.errors import AsklineError
from shared.contracts.relations import Relation
from shared.contracts.result import (
    Answer,
    Evidence,
    Explanation,
    Failure,
    Kind,
    Namesake,
    Question,
    Result,
    Status,
    Step,
    Timing,
    TripleView,
)
from shared.language.sentences import Span


class Frozen(BaseModel, frozen=True):
    def but(self, **changes: Any) -> Self:
        return self.model_copy(update=changes)


class Analysis(Frozen, frozen=True):
    """`text` is the question made self-contained, without case or punctuation.

    `relations` are by layer. `slot` is the open triple; its dependent is the noun asked about, as
    "city" in "which city", if there is one.
    """

    text: str
    kind: Kind
    target: str
    terms: list[str]
    answer_type: str
    triples: list[TripleView] = []
    relations: dict[str, list[Relation]] = {}
    slot: Relation | None = None


class Snippet(Frozen, frozen=True):
    """A passage that begins at `start` in its document, and the sentences of it still in play.

    Spans count from the beginning of `text`. `annotation` is a packed `Annotation`. A `page` is a
    longer stretch, to be judged whole; `biography` marks one that was found to be the target's.
    `first_page` is the printed page on which the text begins; each form feed in it turns one.
    `chances`, once the sentences are ranked, has each one's chance of holding the answer.
    """

    document_id: str
    title: str
    url: str | None = None
    start: int
    text: str
    sentences: list[Span]
    first_page: int | None = None
    chances: list[float] = []
    score: float = 0.0
    features: dict[str, float] = {}
    annotation: str | None = None
    page: bool = False
    biography: bool = False
    from_glossary: bool = False
    duplicates: list["Snippet"] = []

    @property
    def place(self) -> tuple[str, int]:
        return self.document_id, self.start

    def sentence_texts(self) -> list[str]:
        return [self.text[start:end] for start, end in self.sentences]

    def likeliest(self, share: float) -> "Snippet":
        """The fewest sentences that have this share of the chance, in their order."""
        kept, needed = set[int](), share * sum(self.chances)
        for i in sorted(range(len(self.chances)), key=lambda i: -self.chances[i]):
            if needed > 0 or share == 1 or not kept:
                kept.add(i)
            needed -= self.chances[i]
        return self.keeping(kept) if kept else self

    def keeping(self, numbers: Collection[int]) -> "Snippet":
        return self.but(
            sentences=[span for i, span in enumerate(self.sentences) if i in numbers],
            chances=[chance for i, chance in enumerate(self.chances) if i in numbers],
        )

    def only(self, sentence: Span) -> "Snippet":
        """One sentence of it. The other text stays only if an annotation refers to it."""
        if self.annotation:
            return self.but(sentences=[sentence])
        start, end = sentence
        return self.but(
            start=self.start + start,
            text=self.text[start:end],
            sentences=[(0, end - start)],
            first_page=self.page_at(start),
        )

    def page_at(self, position: int) -> int | None:
        return self.first_page and self.first_page + self.text.count("\f", 0, position)

    def evidence(self, start: int, end: int) -> Evidence:
        """Cite a span, with the whole of every sentence that it touches."""
        touched = [(s, e) for s, e in self.sentences if s < end and start < e]
        return Evidence(
            document_id=self.document_id,
            title=self.title,
            url=self.url,
            page=self.page_at(start),
            start=self.start + start,
            end=self.start + end,
            sentence=self.text[touched[0][0] : touched[-1][1]],
        )


class Fallback(Frozen, frozen=True):
    """The collection's best answers, and the snippets that might support the web's."""

    step: Step = "collection"
    answers: list[Answer] = []
    snippets: list[Snippet] = []


class Job(Frozen, frozen=True):
    """`deadline` is in Unix seconds. `term_weights` is each query term's share of the question.

    `idf` is for the triple-vector ranking, by the names of its dimensions. `step` is the pass under
    way and `steps` are those left. While the web is tried, `fallback` keeps the local outcome.
    `versions` names the commits of the collection and the glossary that were searched.
    """

    version: Literal[1]
    id: str
    request: Question
    deadline: float
    analysis: Analysis | None = None
    term_weights: dict[str, float] = {}
    idf: dict[str, float] = {}
    snippets: list[Snippet] = []
    answers: list[Answer] = []
    step: Step = "collection"
    steps: list[Step] = []
    fallback: Fallback = Fallback()
    namesakes: list[Namesake] = []
    warnings: list[str] = []
    timings_ms: dict[str, Timing] = {}
    error: Failure | None = None
    explanation: Explanation | None = None
    versions: str | None = None
    skipped_providers: list[str] = []
    trace: str | None = None

    @classmethod
    def accept(cls, request: Question, default_timeout_ms: int) -> Self:
        deadline = time.time() + (request.timeout_ms or default_timeout_ms) / 1000
        return cls(version=1, id=uuid.uuid4().hex, request=request, deadline=deadline)

    @property
    def analysed(self) -> Analysis:
        assert self.analysis is not None, "question_analysis runs first"
        return self.analysis

    @property
    def passages(self) -> list[Snippet]:
        """The snippets from the collection."""
        return [snippet for snippet in self.snippets if not snippet.from_glossary]

    @property
    def glossary(self) -> list[Snippet]:
        return [snippet for snippet in self.snippets if snippet.from_glossary]

    def warn(self, warning: str) -> Self:
        return self.but(warnings=list(dict.fromkeys([*self.warnings, warning])))

    def fail(self, error: AsklineError) -> Self:
        return self.but(error=Failure(status=error.status, detail=str(error)))

    def result(self) -> Result:
        """The job as its asker sees it, once no stage is left."""
        status: Status = "failed" if self.error else "answered" if self.answers else "no_answer"
        return Result(
            id=self.id,
            question=self.request.question,
            status=status,
            kind=self.analysis.kind if self.analysis else None,
            answer_type=self.analysis.answer_type if self.analysis else None,
            answers=self.answers,
            step=self.step if self.answers else None,
            namesakes=self.namesakes if self.answers else [],
            warnings=self.warnings,
            timings_ms=self.timings_ms,
            error=self.error,
            explanation=self.explanation,
        )


Stage = Callable[[Job], Job]
