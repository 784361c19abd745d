"""Which stage comes next."""

from shared.contracts.job import Job
from shared.contracts.result import Kind, Step

RETRIEVAL, WEB = "collection_retrieval", "web_retrieval"
CLASSIFIER, ANNOTATOR = "biography_classification", "qplm_annotation"
STAGES = (
    "question_analysis",
    RETRIEVAL,
    WEB,
    CLASSIFIER,
    ANNOTATOR,
    "snippet_filtering",
    "answer_assembly",
)
INDEXER = "indexer"
QUEUES = (*STAGES, INDEXER)

# The cascade after the collection (Tsur 2003, 7.1). Each step is a pass from web_retrieval on.
WEB_STEPS: dict[Kind, list[Step]] = {
    "factoid": ["web_pages"],
    "person": ["web_biography", "web_cue_words", "web_is_a"],
    "organization": ["web_pages", "web_cue_words", "web_is_a"],
    "concept": ["web_pages", "web_is_a"],
}


def route(job: Job, finished: str) -> tuple[Job, str | None]:
    """The job as it leaves the stage `finished`, and the next stage; None when it is over."""
    if job.error and job.step != "collection":
        job = job.warn(f"The web search was cut short: {job.error.detail}")
        job = job.but(error=None, snippets=[], steps=[])
    if job.error or job.answers:
        return job, None
    if finished == STAGES[0] or job.snippets:
        later = STAGES[STAGES.index(finished) + 1 :]
        return job, next(stage for stage in later if _has_work(stage, job))
    if job.steps:
        return job.but(step=job.steps[0], steps=job.steps[1:], namesakes=[]), WEB
    return job.but(answers=job.fallback.answers, step=job.fallback.step), None


def _has_work(stage: str, job: Job) -> bool:
    if stage == CLASSIFIER:
        return job.analysed.kind == "person" and job.step in ("collection", "web_biography")
    if stage == ANNOTATOR:
        return not any(snippet.page for snippet in job.snippets)
    return stage != WEB
