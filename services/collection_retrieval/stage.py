"""collection_retrieval: passages, pages that may be biographies, and the glossary's entry."""

from dataclasses import dataclass
from functools import partial

from services.collection_retrieval.glossary import look_up
from services.collection_retrieval.passages import PassageSearch
from services.collection_retrieval.ranker import FILE_NAME, SHIPPED, WordRanker
from services.collection_retrieval.settings import RetrievalSettings
from services.collection_retrieval.targets import biography_candidates, near_spellings
from shared.contracts.collections import DEFAULT_COLLECTION, GLOSSARY
from shared.contracts.findings import Analysis, Cascade, Sources, Weights
from shared.contracts.job import Stage
from shared.contracts.request import Question
from shared.language.people.spelling import mend_target
from shared.plans.kinds import plan_of
from shared.plans.signatures import as_stage
from shared.search.lookups import count_unannotated
from shared.search.protocol import SearchStore
from shared.search.stores import open_store


@dataclass(frozen=True)
class Retrieved:
    """`analysis` comes back with the target's spelling mended, if it needed that."""

    sources: Sources
    weights: Weights
    analysis: Analysis
    versions: str
    warnings: list[str]


def load(settings: RetrievalSettings) -> Stage:
    ranker = WordRanker.load((settings.ranker or SHIPPED) / FILE_NAME)
    return as_stage(
        partial(retrieve, store=open_store(settings), ranker=ranker, keep=settings.passages)
    )


def retrieve(
    request: Question,
    analysis: Analysis,
    cascade: Cascade,
    *,
    store: SearchStore,
    ranker: WordRanker,
    keep: int,
) -> Retrieved:
    name, plan = request.collection, plan_of(analysis)
    versions = f"{store.version(name)}:{store.version(GLOSSARY)}"
    has_glossary = store.exists(GLOSSARY)
    # With a glossary or the web, there is something to ask before any document is added.
    optional = name == DEFAULT_COLLECTION and (has_glossary or cascade.remaining)
    index = None if optional and not store.exists(name) else store.index(name)
    sources, weights, warnings = Sources(), Weights(), list[str]()
    if plan.form == "definition":
        glossary = store.index(GLOSSARY) if has_glossary else None
        near = near_spellings(analysis, index, glossary)
        analysis, warnings = mend_target(analysis, request.topic, near, plan.is_about_a_person)
        sources = Sources(
            pages=biography_candidates(index, analysis) if index and plan.is_about_a_person else [],
            glossary=look_up(glossary, analysis.target) if glossary else [],
        )
    if index and analysis.terms:
        passages, weights = PassageSearch(request, analysis, index, ranker).best(keep)
        sources = sources.but(passages=passages)
        if "words" not in request.layers and (waiting := count_unannotated(index)):
            warnings.append(
                f"{waiting:,} passages are not annotated yet, so only `words` finds them."
            )
    return Retrieved(sources, weights, analysis, versions, warnings)
