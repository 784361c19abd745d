"""The table of stages. Routing, the supervisor, the metrics and the console all read it."""

from collections.abc import Callable
from dataclasses import dataclass

from shared.contracts.findings import Findings
from shared.plans.kinds import plan_of

ANALYSIS, RETRIEVAL, WEB = "question_analysis", "collection_retrieval", "web_retrieval"
CLASSIFIER, ANNOTATOR = "biography_classification", "qplm_annotation"
FILTERING, ASSEMBLY = "snippet_filtering", "answer_assembly"
# It has a queue too, but no question passes through it.
INDEXER = "indexer"


@dataclass(frozen=True)
class StageEntry:
    """`name` is the stage's package in `services/`, and its queue.

    A job passes a stage by unless `has_work` is true of its findings. `replicas_per_core` bounds
    autoscaling, and on a busy machine a stage of higher `niceness` gives way to the others. A
    search goes only through a stage that `serves_searches`. A stage that `is_spared` is on the
    job's route, but would add nothing, so it is not queued for and its time is 0.
    """

    name: str
    has_work: Callable[[Findings], bool]
    replicas_per_core: int = 1
    niceness: int = 5
    serves_searches: bool = False
    is_spared: Callable[[Findings], bool] = lambda _: False


def _is_new(found: Findings) -> bool:
    return found.analysis is None


def _has_sources(found: Findings) -> bool:
    return bool(found.sources)


def _seeks_a_biography(found: Findings) -> bool:
    has_whole_pages = found.cascade.step in ("collection", "web_biography")
    return bool(found.sources) and plan_of(found.analysed).is_about_a_person and has_whole_pages


def _has_passages_to_rank(found: Findings) -> bool:
    sources = found.sources
    return bool(sources.passages) and not (sources.pages or sources.biographies)


def _is_ranked(found: Findings) -> bool:
    return found.sources.is_ranked


TABLE = (
    # Questions are finished before new ones start, so a backlog waits before it has cost anything.
    StageEntry(ANALYSIS, _is_new, niceness=8, serves_searches=True),
    StageEntry(RETRIEVAL, lambda _: True, serves_searches=True),
    # Only a step of the cascade leads here. It waits on the network, and so needs little of a core.
    StageEntry(WEB, lambda _: False, replicas_per_core=4),
    StageEntry(CLASSIFIER, _seeks_a_biography),
    StageEntry(ANNOTATOR, _has_passages_to_rank, serves_searches=True, is_spared=_is_ranked),
    StageEntry(FILTERING, _has_sources),
    StageEntry(ASSEMBLY, _has_sources),
)
ENTRIES = {entry.name: entry for entry in TABLE}
STAGES = tuple(ENTRIES)
QUEUES = (*STAGES, INDEXER)


def service_of(queue: str) -> str:
    """A service's other queues are named SERVICE:KIND."""
    return queue.partition(":")[0]
