"""The annotation backlog in Redis: batches out, annotated passages back, and progress."""

import redis

from shared.queues.keys import PASSAGES, PREFIX, queue_key
from shared.queues.messages import PassageBatch
from shared.queues.scripts import Scripts

QUEUE = "annotation_backlog"
_ANNOTATED_KEY = f"{PREFIX}annotated"
_PROGRESS_KEY = f"{PREFIX}unannotated"
_MAX_COLLECTED = 5000


class Backlog:
    """Nothing here needs to survive: the index says which passages still wait."""

    def __init__(self, client: redis.Redis) -> None:
        self._client = client
        self._scripts = Scripts(client)

    def offer(self, batch: PassageBatch) -> None:
        message = batch.model_dump_json(exclude_defaults=True)
        self._scripts("send", message, list=QUEUE, task=PASSAGES)

    def depth(self) -> int:
        return int(self._client.llen(queue_key(QUEUE)))

    def hand_back(self, batch: PassageBatch) -> None:
        self._client.rpush(_ANNOTATED_KEY, batch.model_dump_json(exclude_defaults=True))

    def collect(self) -> list[PassageBatch]:
        messages = self._client.lpop(_ANNOTATED_KEY, _MAX_COLLECTED)
        return (
            list(map(PassageBatch.model_validate_json, messages))
            if isinstance(messages, list)
            else []
        )

    def report(self, waiting: dict[str, int]) -> None:
        with self._client.pipeline() as pipe:
            pipe.delete(_PROGRESS_KEY)
            for collection, count in waiting.items():
                pipe.hset(_PROGRESS_KEY, collection, count)
            pipe.execute()


def unannotated(client: redis.Redis) -> dict[str, int]:
    """How many passages of each collection wait, as the indexer last reported."""
    return {str(name): int(count) for name, count in client.hgetall(_PROGRESS_KEY).items()}
