"""How many questions may be in flight, for a new one to be answered by its deadline."""

from services.gateway.settings import GatewaySettings
from shared.contracts.errors import OverloadedError
from shared.observability.activity import Survey
from shared.plans.stages import STAGES

# A question is let in if those ahead should take less than this share of its time.
DEADLINE_SHARE = 0.5
# With ASKLINE_OVERLOAD=fast, questions get `fast` mode once this share of `room` is in flight.
FALLBACK_SHARE = 0.25
FALLBACK_WARNING = "The stack is overloaded, so this was answered in `fast` mode."
MAX_RETRY_AFTER, MAX_BATCH_RETRY_AFTER = 30, 60


class Admission:
    """Until the stack has answered something, a question is taken to cost 50 ms."""

    def __init__(self, settings: GatewaySettings) -> None:
        self._settings = settings
        self._seconds_per_question = 0.05
        self._waited_per_question = 0.0
        self._processes = len(STAGES)
        self.in_flight = 0

    def learn(self, recent: Survey) -> None:
        # The estimate moves only halfway each second, so one slow question causes no refusals.
        if recent.seconds_per_question:
            self._seconds_per_question += (
                recent.seconds_per_question - self._seconds_per_question
            ) / 2
        self._processes = sum(max(1, recent.stages[stage].replicas) for stage in STAGES)
        self.in_flight = recent.in_flight
        # Run times miss the time that workers wait for a core; the queues' own age does not.
        waited = sum(recent.stages[stage].oldest_seconds for stage in STAGES)
        self._waited_per_question = waited / max(self._processes, recent.in_flight)

    @property
    def pace(self) -> float:
        """The seconds from one answer to the next."""
        return max(self._seconds_per_question, self._waited_per_question)

    def room(self, timeout_ms: int) -> int:
        """The most questions to have in flight. It allows one for each worker, within the limit."""
        in_time = int(DEADLINE_SHARE * timeout_ms / 1000 / self.pace)
        return min(self._settings.max_backlog, max(self._processes, in_time))

    def should_fall_back(self, timeout_ms: int) -> bool:
        crowded = self.in_flight >= FALLBACK_SHARE * self.room(timeout_ms)
        return self._settings.overload == "fast" and crowded

    def refusal(self, timeout_ms: int) -> OverloadedError:
        room = self.room(timeout_ms)
        cause = (
            "which is the limit"
            if room == self._settings.max_backlog
            else f"more than can be answered in {timeout_ms:,} ms"
        )
        # By then there should be room to spare, not only for this one question.
        wait = (self.in_flight - 0.75 * room) * self.pace
        return OverloadedError(
            f"The stack is overloaded: {self.in_flight:,} questions are in flight, {cause}. "
            "Try again later, or send many questions as a batch.",
            min(MAX_RETRY_AFTER, wait),
        )

    def batch_refusal(self, excess: int, limit: int) -> OverloadedError:
        """For a batch that is `excess` questions too many."""
        return OverloadedError(
            f"Batches may have {limit:,} questions waiting. Try later, or cancel one.",
            min(MAX_BATCH_RETRY_AFTER, excess * self.pace),
        )
