"""The names of what is kept in Redis. The scripts in `lua/` spell the same names."""

# The number is the format of every record and message under the prefix.
PREFIX = "askline:2:"
# The kinds of message, as Celery task names.
TICKET, PASSAGES, PROBE = "askline.ticket", "askline.passages", "askline.probe"

FAILED_KEY = f"{PREFIX}failed"
VERSIONS_KEY = f"{PREFIX}versions"


def lanes(stage: str) -> list[str]:
    """A stage's queues: a worker takes from the second only when the first is empty."""
    return [stage, f"{stage}:batch"]


def queue_key(queue: str) -> str:
    return f"{PREFIX}queue:{queue}"


def queued_key(queue: str) -> str:
    """The ids that have a ticket in the queue, oldest first."""
    return f"{PREFIX}queued:{queue}"


def record_key(job_id: str) -> str:
    return f"{PREFIX}job:{job_id}"


def batch_key(batch_id: str) -> str:
    return f"{PREFIX}batch:{batch_id}"


def consuming_key(stage: str) -> str:
    """Exists while some worker is taking messages from the stage's queue."""
    return f"{PREFIX}consuming:{stage}"


def replicas_key(stage: str) -> str:
    return f"{PREFIX}replicas:{stage}"
