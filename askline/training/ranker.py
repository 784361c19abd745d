"""Fitting the ranking of passages to a corpus."""

from collections.abc import Sequence
from pathlib import Path

from askline.local.pipeline import Searcher
from askline.output.progress import with_progress
from askline.training.corpus import Corpus, Labelled
from services.collection_retrieval import ranker as by_words
from services.collection_retrieval.passages import CANDIDATES, SHORTLIST
from services.collection_retrieval.training.necessity import learn_necessity
from services.qplm_annotation import ranker as by_relations
from services.snippet_filtering import sentences as by_sentence
from shared.contracts.relations import LAYERS, RELATION_LAYERS
from shared.language.questions import canonical_question
from shared.language.terms import content_terms, stems
from shared.learning.linear import Blend

# The blends without the words have few features, and need few questions.
WITHOUT_WORDS_EVERY = 4


def train_ranker(corpus: Corpus, sample: Sequence[Labelled], out: Path) -> None:
    """Necessity is learned from all questions, and the blends from the sample."""
    necessity = learn_necessity(
        (
            list(set(content_terms(canonical_question(q.row.question)))),
            set(stems(f"{q.passage.title} {q.passage.text}")),
        )
        for q in corpus.questions
        if q.answer
    )
    # Each fit ranks with those before it; plain first blends get the features computed.
    words = by_words.WordRanker(necessity=necessity, blend=Blend(weights={"bm25": 1}))
    words.save(out / by_words.FILE_NAME)
    plain = {",".join(layers): Blend(weights={}) for layers in (LAYERS, RELATION_LAYERS)}
    by_relations.RelationRanker(blends=plain).save(out / by_relations.FILE_NAME)

    words.blend = Blend.fit(_lists(corpus, sample, out, ("words",), CANDIDATES))
    words.save(out / by_words.FILE_NAME)
    by_relations.RelationRanker.fit(
        _lists(corpus, sample, out, LAYERS, SHORTLIST),
        _lists(corpus, sample[::WITHOUT_WORDS_EVERY], out, RELATION_LAYERS, SHORTLIST),
    ).save(out / by_relations.FILE_NAME)
    fit_sentences(corpus, sample).save(out / by_sentence.FILE_NAME)


def fit_sentences(corpus: Corpus, sample: Sequence[Labelled]) -> by_sentence.SentenceRanker:
    """Within each question's own passage, the sentences that hold the answer are the right ones."""
    searcher, lists = Searcher(corpus.settings, top=1), []
    for q in with_progress(sample, "Ranking sentences", len(sample)):
        found = searcher.job(
            q.row.asked(collection=corpus.collection, layers="words", ranking="bm25")
        ).findings
        features = by_sentence.SentenceFeatures(found.analysed, found.weights.terms).of(q.passage)
        rights = [bool(q.answer and q.answer in text) for text in q.passage.sentence_texts()]
        lists.append(list(zip(features, rights, strict=True)))
    return by_sentence.SentenceRanker(blend=Blend.fit(lists))


def _lists(
    corpus: Corpus, sample: Sequence[Labelled], ranker: Path, layers: Sequence[str], depth: int
) -> by_relations.Lists:
    searcher = Searcher(corpus.settings.but(ranker=ranker), depth)
    return [
        [
            (found.features, found.place == q.passage.place)
            for found in searcher.search(q.row.asked(collection=corpus.collection, layers=layers))
        ]
        for q in with_progress(sample, f"Retrieving by {', '.join(layers)}", len(sample))
        if q.answer
    ]
