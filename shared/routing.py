"""Which stage comes next."""

from shared.job import Job

ANNOTATOR = "qplm_annotation"
STAGES = (
    "question_analysis",
    "collection_retrieval",
    ANNOTATOR,
    "snippet_filtering",
    "answer_assembly",
)
INDEXER = "indexer"
QUEUES = (*STAGES, INDEXER)


def next_stage(job: Job, finished: str | None) -> str | None:
    """The stage after `finished` (None at the start), or None when the job is over."""
    if finished is None:
        return STAGES[0]
    nothing_found = finished != STAGES[0] and not job.snippets
    if job.error or nothing_found or finished == STAGES[-1]:
        return None
    return STAGES[STAGES.index(finished) + 1]
