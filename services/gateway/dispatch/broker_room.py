"""Whether the broker has the memory for more work, and for the results of what it has accepted."""

import logging

import redis

from shared.contracts.errors import AsklineError, OverloadedError, TooLargeError
from shared.observability.activity import Survey
from shared.queues.memory import Memory, broker_memory
from shared.queues.scripts import Scripts

log = logging.getLogger(__name__)

# New work may fill this share of `maxmemory`. The rest is for jobs on their way through the stages.
SHARE = 0.85
# What a finished question keeps in Redis, with a little to spare.
RESULT_BYTES = 5000
# From this share on, cached and delivered answers are deleted, this many of each in a round.
SHED_FROM, SHED_AT_ONCE = 0.75, 1000
RETRY_SECONDS = 5


class BrokerRoom:
    """If Redis has no limit, or does not report it, everything fits until Redis refuses a write."""

    def __init__(self, client: redis.Redis) -> None:
        self._client = client
        self._scripts = Scripts(client)
        self._memory: Memory | None = None
        self._promised = 0
        self._has_warned = False

    def measure(self, recent: Survey) -> None:
        """To be called about once a second."""
        had_room = self.fits(RESULT_BYTES)
        memory, promised = broker_memory(self._client), recent.in_flight + recent.batch_backlog
        self._memory, self._promised = memory, promised * RESULT_BYTES
        if not memory:
            return
        if memory.policy != "noeviction" and not self._has_warned:
            self._has_warned = True
            log.warning(
                "the broker's maxmemory-policy is %s, which loses accepted jobs once its memory "
                "is full. Set it to noeviction",
                memory.policy,
            )
        if memory.limit and memory.used + self._promised > SHED_FROM * memory.limit:
            self._scripts("shed", at_once=SHED_AT_ONCE)
        if had_room and not self.fits(RESULT_BYTES):
            log.warning("%s", self.refusal(RESULT_BYTES))

    def fits(self, size: int) -> bool:
        if not (self._memory and self._memory.limit):
            return True
        return self._memory.used + self._promised + size <= SHARE * self._memory.limit

    def take(self, size: int) -> bool:
        """If it fits, it counts against the room until the next measurement."""
        if fits := self.fits(size):
            self._promised += size
        return fits

    def refusal(self, size: int) -> AsklineError:
        used, limit, _ = self._memory or (0, 0, "")
        if size > SHARE * limit > RESULT_BYTES:
            return TooLargeError(
                f"This request needs about {_mb(size)} of the broker's memory, and its maxmemory "
                f"is {_mb(limit)}. Send it in parts, or raise maxmemory."
            )
        return OverloadedError(
            f"The broker is short of memory: of its maxmemory of {_mb(limit)}, {_mb(used)} are "
            f"used and {_mb(self._promised)} are kept for accepted work, which goes on. "
            "Try again later. If this lasts, raise maxmemory or lower ASKLINE_RECORD_SECONDS.",
            RETRY_SECONDS,
        )


def _mb(size: int) -> str:
    return f"{size / 1e6:,.1f} MB"
