"""A job's record in Redis, from the moment it is accepted."""

import time

import redis
import redis.asyncio

from shared.job import Job
from shared.queues.broker import record_key
from shared.queues.metrics import OUTCOMES_KEY

# The first final outcome wins: only it is kept, counted and announced. Returns the winner.
_FINISH = """
local outcome, seconds, channel, id, status = unpack(ARGV)
if redis.call('HSETNX', KEYS[1], 'final', outcome) == 1 then
    redis.call('EXPIRE', KEYS[1], seconds)
    if status ~= '' then redis.call('HINCRBY', KEYS[2], status, 1) end
    redis.call('PUBLISH', channel, id .. ' ' .. outcome)
end
return redis.call('HGET', KEYS[1], 'final')
"""


class Records:
    """The workers' side."""

    def __init__(self, client: redis.Redis, keep_seconds: int) -> None:
        self._client = client
        self._keep_seconds = keep_seconds
        self._finish = client.register_script(_FINISH)

    def begin_attempt(self, job: Job, queue: str) -> int | None:
        """Count a delivery and return its number, or None when the job is already over."""
        key = record_key(job.id)
        with self._client.pipeline(transaction=False) as pipe:
            pipe.hincrby(key, f"attempts:{job.step}:{queue}")
            pipe.hexists(key, "final")
            pipe.expire(key, _lifetime(job, self._keep_seconds))
            attempt, finished, _ = pipe.execute()
        return None if finished else int(attempt)

    def finish(self, job_id: str, outcome: str, reply_to: str, status: str = "") -> None:
        """Store and announce the outcome, and count it under `status` if there is one."""
        keys = [record_key(job_id), OUTCOMES_KEY]
        self._finish(keys, [outcome, self._keep_seconds, reply_to, job_id, status])


class AsyncRecords:
    """The gateway's side."""

    def __init__(self, client: redis.asyncio.Redis, keep_seconds: int) -> None:
        self._client = client
        self._keep_seconds = keep_seconds
        self._finish = client.register_script(_FINISH)

    async def accept(self, job: Job) -> None:
        key = record_key(job.id)
        async with self._client.pipeline() as pipe:
            pipe.hset(key, "accepted", job.model_dump_json(exclude_defaults=True))
            pipe.expire(key, _lifetime(job, self._keep_seconds))
            await pipe.execute()

    async def read(self, job_id: str) -> tuple[str | None, str | None]:
        """The job as it was accepted, and its final outcome."""
        record = await self._client.hmget(record_key(job_id), ["accepted", "final"])
        accepted, final = (str(field) if field else None for field in record)
        return accepted, final

    async def finish(self, job_id: str, outcome: str, reply_to: str, status: str) -> str:
        """Offer an outcome, and return the one that stands."""
        keys = [record_key(job_id), OUTCOMES_KEY]
        return str(
            await self._finish(keys, [outcome, self._keep_seconds, reply_to, job_id, status])
        )

    async def forget(self, job_id: str) -> None:
        await self._client.delete(record_key(job_id))


def _lifetime(job: Job, keep_seconds: int) -> int:
    return keep_seconds + max(0, int(job.deadline - time.time()))
