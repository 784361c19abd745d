"""collection_retrieval: passages, pages that may be biographies, and the glossary's entry."""

from dataclasses import dataclass, replace
from functools import partial

from services.collection_retrieval.articles import article_candidates, as_definition
from services.collection_retrieval.entries import find_entries
from services.collection_retrieval.glossary import look_up
from services.collection_retrieval.meaning import MeaningRanker
from services.collection_retrieval.passages import PassageSearch
from services.collection_retrieval.ranker import FILE_NAME, SHIPPED, WordRanker
from services.collection_retrieval.settings import RetrievalSettings
from services.collection_retrieval.targets import biography_candidates, near_spellings
from services.collection_retrieval.vocabulary import likely_terms, mend_typos, with_other_names
from shared.contracts.collections import DEFAULT_COLLECTION, GLOSSARY
from shared.contracts.errors import AsklineError
from shared.contracts.findings import Analysis, Cascade, Sources, Weights
from shared.contracts.job import Envelope, Stage
from shared.contracts.request import Handling, Question
from shared.language.meaning.embedder import embedder
from shared.language.people.spelling import mend_target
from shared.plans.kinds import plan_of
from shared.plans.relation_work import RelationWork
from shared.plans.signatures import as_stage
from shared.search.conditions import conditions_of, for_the_glossary
from shared.search.lookups import count_unannotated, count_unembedded
from shared.search.protocol import Collections, Index, Reader
from shared.search.scoping import narrowed
from shared.search.stores import open_reader

# With more than this share of the vectors missing, the others would give a false picture.
MAX_UNEMBEDDED_SHARE = 0.2
UNREADABLE_GLOSSARY = "The glossary cannot be read, so it was left out. See `askline collections`."
NOTHING_MATCHES = "No document matches the filter."


@dataclass(frozen=True)
class Retrieved:
    """`analysis` comes back with its spelling mended, and with the collection's other names."""

    sources: Sources
    weights: Weights
    analysis: Analysis
    versions: str
    warnings: list[str]


def load(settings: RetrievalSettings) -> Stage:
    ranker = WordRanker.load((settings.ranker or SHIPPED) / FILE_NAME)
    meaning = MeaningRanker.in_use(settings.ranker)
    embedder()  # Now, and not during the first question.
    return as_stage(
        partial(
            retrieve,
            reader=open_reader(settings),
            ranker=ranker,
            meaning=meaning,
            keep=settings.passages,
        )
    )


def retrieve(
    request: Question,
    handling: Handling,
    analysis: Analysis,
    cascade: Cascade,
    envelope: Envelope,
    *,
    reader: Reader,
    ranker: WordRanker,
    meaning: MeaningRanker,
    keep: int,
) -> Retrieved:
    work = partial(_retrieve_from, request, handling, analysis, cascade, ranker, meaning, keep)
    found, warnings = reader.read((request.collection, GLOSSARY), envelope.deadline, work)
    return replace(found, warnings=found.warnings + warnings)


def _retrieve_from(
    request: Question,
    handling: Handling,
    analysis: Analysis,
    cascade: Cascade,
    ranker: WordRanker,
    meaning: MeaningRanker,
    keep: int,
    store: Collections,
) -> Retrieved:
    name = request.collection
    versions = f"{store.version(name)}:{store.version(GLOSSARY)}"
    has_glossary = store.exists(GLOSSARY)
    # With a glossary or the web, there is something to ask before any document is added.
    optional = name == DEFAULT_COLLECTION and (has_glossary or cascade.remaining)
    index = None
    if store.exists(name) or request.filter or not optional:
        # All that follows sees only this part, so nothing of the rest can show in an answer.
        index = narrowed(store.index(name), handling.key_filter, request.filter)
    analysis = as_definition(index, analysis) if index else analysis
    plan = plan_of(analysis)
    sources, weights, warnings = Sources(), Weights(), list[str]()
    lacking = list[str]()
    if plan.form == "definition":
        shown = for_the_glossary(conditions_of(handling.key_filter))
        glossary = None
        try:
            glossary = store.index(GLOSSARY).within(shown) if has_glossary else None
        except AsklineError:
            # Every key shares the glossary, and its own collection may well have the answer.
            lacking.append(UNREADABLE_GLOSSARY)
        near = near_spellings(analysis, index, glossary)
        analysis, warnings = mend_target(analysis, request.topic, near, plan.is_about_a_person)
        sources = Sources(
            pages=biography_candidates(index, analysis) if index and plan.is_about_a_person else [],
            glossary=look_up(glossary, analysis.target) if glossary else [],
        )
    if index and analysis.terms:
        index.expect(likely_terms(analysis))
        if not (plan.needs_the_name or warnings or sources.glossary):
            analysis, warnings = mend_typos(analysis, index)
        analysis = with_other_names(analysis, request.question, index)
        has_vectors, waiting = _readiness(request, index)
        analysis, entries = find_entries(analysis, index)
        if plan.form == "definition":
            sources = sources.but(articles=article_candidates(index, analysis))
        by_meaning = meaning if has_vectors else None
        search = PassageSearch(request, analysis, index, ranker, by_meaning, entries)
        passages, weights = search.best(request.top_k if handling.is_search else keep)
        sources, warnings = sources.but(passages=passages), warnings + waiting
        if passages and RelationWork(request, analysis, weights, passages).is_nothing:
            # qplm_annotation would make this cut. Later, only the check of a claim reads a parse.
            unread = {} if analysis.claim else {"annotation": None}
            passages = [passage.but(features={}, **unread) for passage in passages[:keep]]
            sources = sources.but(passages=passages, is_ranked=True)
    if index and request.filter and not index.size:
        warnings.append(NOTHING_MATCHES)
    return Retrieved(sources, weights, analysis, versions, warnings + lacking)


def _readiness(request: Question, index: Index) -> tuple[bool, list[str]]:
    """Whether to search by meaning, and a warning for each layer that is still being made."""
    warnings = []
    uses_meaning = request.uses_meaning and request.collection != GLOSSARY
    if uses_meaning and (waiting := count_unembedded(index)):
        warnings.append(
            f"There is no vector yet for {waiting:,} of the passages, so only their words find "
            "them. A running stack makes the vectors, and so does `askline reindex`."
        )
        uses_meaning = waiting <= MAX_UNEMBEDDED_SHARE * index.size or not request.term_layers
    by_relations_alone = "words" not in request.layers and not uses_meaning
    if by_relations_alone and (waiting := count_unannotated(index)):
        warnings.append(
            f"There is no annotation yet for {waiting:,} of the passages, "
            "so only `words` finds them."
        )
    return uses_meaning, warnings
