"""Fitting the ranking of passages to a corpus."""

from collections.abc import Sequence
from pathlib import Path

from askline.pipeline import Searcher
from askline.terminal import with_progress
from askline.training.corpus import Corpus, Labelled
from services.collection_retrieval.ranker import FILE_NAME, WordRanker, learn_necessity
from services.collection_retrieval.stage import CANDIDATES
from shared.blend import Blend
from shared.job import Snippet
from shared.text.questions import canonical_question
from shared.text.terms import content_terms, stems


def train_ranker(corpus: Corpus, sample: Sequence[Labelled], out: Path) -> None:
    """Terms' necessity is learned from all questions, and the blend from the sample."""
    necessity = learn_necessity(
        (
            list(set(content_terms(canonical_question(q.row.question)))),
            set(stems(f"{q.passage.title} {q.passage.text}")),
        )
        for q in corpus.questions
        if q.answer
    )
    WordRanker(necessity=necessity, blend=Blend(weights={"bm25": 1})).save(out / FILE_NAME)
    searcher = Searcher(corpus.settings.model_copy(update={"ranker": out}), CANDIDATES)
    lists = [
        [
            (passage.features, _same(passage, question.passage))
            for passage in searcher.search(question.row.asked(collection=corpus.collection))
        ]
        for question in with_progress(sample, "Retrieving", len(sample))
        if question.answer
    ]
    WordRanker(necessity=necessity, blend=Blend.fit(lists)).save(out / FILE_NAME)


def _same(a: Snippet, b: Snippet) -> bool:
    return (a.document_id, a.start) == (b.document_id, b.start)
