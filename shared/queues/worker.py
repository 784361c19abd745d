"""The one wrapper that puts a service on its queue."""

import gc
import logging
import os
import signal
import socket
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

import redis
from pydantic import BaseModel

from shared.contracts.errors import AsklineError, TimedOutError, UnavailableError
from shared.contracts.excerpts import Passage
from shared.contracts.job import Job, Stage
from shared.contracts.result import Failure, Timing
from shared.observability.logs import current_job
from shared.observability.tracing import Tracer
from shared.plans.routing import route
from shared.plans.running import run_stage
from shared.plans.stages import STAGES
from shared.queues import keys
from shared.queues.backlog import Backlog
from shared.queues.broker import Broker
from shared.queues.consumer import consume
from shared.queues.forks import Fork
from shared.queues.heartbeat import Heartbeat
from shared.queues.messages import Call, PassageBatch, Reply
from shared.queues.records import Records, Turn
from shared.queues.settings import WorkerSettings
from shared.queues.side_chore import repeat
from shared.queues.side_consumer import SideConsumer
from shared.search.queries import Awaited

log = logging.getLogger(__name__)

MAX_TRIES = 3
# Background work looks for waiting questions after this many passages.
PASSAGES_BETWEEN_LOOKS = 2

Request = TypeVar("Request", bound=BaseModel)


class Worker:
    """Say what to do with each kind of message, then `run`.

    `setup` is a digest of all that decides its answers. Cached answers are filed under it.
    """

    def __init__(
        self, name: str, broker: Broker, settings: WorkerSettings, setup: str | None
    ) -> None:
        self.name = name
        self._broker = broker
        self._settings = settings
        self.client = broker.connect()
        self._records = Records(self.client, name, setup)
        self._heartbeat = Heartbeat(self.client, name, setup)
        # At once, so that an earlier model's answers are not served while this one loads.
        self._heartbeat.announce_setup()
        self._tracer = Tracer(name, settings.otlp_endpoint)
        self._queues = keys.lanes(name)
        self._tasks = {keys.TICKET: self._on_ticket, keys.PROBE: self._on_probe}
        self._stage: Stage
        self._serve: Callable[[dict[str, Any]], BaseModel]
        self._chores: list[Callable[[], None]] = []
        self._forks: list[Fork] = []
        self._has_lost_a_fork = False

    def on_jobs(self, stage: Stage) -> None:
        self._stage = stage

    def on_calls(self, kind: type[Request], serve: Callable[[Request], BaseModel]) -> None:
        self._serve = lambda request: serve(kind.model_validate(request))

    def on_backlog(self, awaited: Awaited, make: Callable[[Sequence[Passage]], list[str]]) -> None:
        """Make passages' vectors or annotations while no question waits."""
        backlog = Backlog(self.client, awaited)
        waiting = [keys.queued_key(queue) for queue in keys.lanes(self.name)]

        def handle(message: str) -> None:
            batch = PassageBatch.model_validate_json(message)
            made: list[str] = []
            with self._heartbeat.working(), _despite_the_broker():
                while rest := batch.passages[len(made) :]:
                    if self.client.exists(*waiting):
                        backlog.offer(PassageBatch(collection=batch.collection, passages=rest))
                        break
                    with self._time_limit():
                        made += make(rest[:PASSAGES_BETWEEN_LOOKS])
                done = batch.passages[: len(made)]
                backlog.hand_back(
                    PassageBatch(collection=batch.collection, passages=done, made=made)
                )

        self._queues.append(backlog.queue)
        self._tasks[keys.PASSAGES] = handle

    def every_second(self, chore: Callable[[], None]) -> None:
        """Do this between messages, when the queue is idle."""
        self._chores.append(chore)

    def fork_off(self, side_queues: Mapping[str, int], *chores: Callable[[], None]) -> None:
        """From now on, other processes serve the calls in these queues and repeat these chores.

        Call it after `on_calls`, and before anything has started a thread.
        """
        # Otherwise a collection in a fork would copy the pages that it shares.
        gc.freeze()
        for queue, at_once in side_queues.items():
            self._forks.append(Fork(SideConsumer(self.client, queue, at_once, self._on_ticket).run))
        self._forks += (Fork(partial(repeat, chore)) for chore in chores)
        self.every_second(self._stop_if_a_fork_ended)

    def run(self, processes: int, listener: socket.socket | None) -> None:
        """Consume until told to stop. Models loaded by now are shared by the processes."""
        if listener:
            from shared.observability.worker_endpoints import serve_replica

            serve_replica(listener, self.name, lambda: self._heartbeat.is_consuming)

        def start() -> None:
            self._heartbeat.start()
            log.info("consuming")

        def stop() -> None:
            self._heartbeat.stop()
            self._tracer.flush()

        status = consume(self._broker, self._queues, self._tasks, processes, start, stop)
        for fork in self._forks:
            fork.terminate()
        for fork in self._forks:
            fork.status(wait=True)
        raise SystemExit(status or int(self._has_lost_a_fork))

    def _stop_if_a_fork_ended(self) -> None:
        """This process has threads by now, and cannot safely make another."""
        if not self._has_lost_a_fork and any(fork.status() is not None for fork in self._forks):
            log.error("one of this worker's processes ended; stopping, so as to be started again")
            self._has_lost_a_fork = True
            os.kill(os.getpid(), signal.SIGTERM)

    def _on_ticket(self, ticket: str) -> None:
        if turn := self._records.begin(ticket):
            named = current_job.set(turn.id)
            with self._heartbeat.working(turn.id):
                (self._answer_call if turn.lane == "call" else self._run_stage)(turn)
            current_job.reset(named)

    def _run_stage(self, turn: Turn) -> None:
        job = Job.from_json(turn.message)
        if job.findings.analysis is None and self.name != STAGES[0]:
            log.info("starting again a job that an earlier release began")
            self._records.pass_on(turn, Timing(wait=turn.waited_ms, run=0), job, STAGES[0])
            return
        step = self._give_up if turn.tries > MAX_TRIES else self._stage
        with self._tracer.span(self.name, job.envelope.trace, job.id, turn.waited_ms) as span:
            with self._time_limit():
                job, timing = run_stage(self.name, step, job, turn.waited_ms)
            span.failed = job.error is not None
        job, following = route(job, self.name)
        if following:
            self._records.pass_on(turn, timing, job, following)
            return
        result = self._records.end(turn, timing, job)
        facts = {
            "status": result.status,
            "code": job.error and job.error.status,
            "ms": round(job.envelope.total_ms),
            "question": job.request.question if self._settings.log_questions else None,
        }
        log.info("finished", extra={"facts": facts})

    def _give_up(self, job: Job) -> Job:
        log.error("giving up on a job that %d workers died with", MAX_TRIES)
        raise AsklineError(
            f"A worker of {self.name} died on this question {MAX_TRIES} times. "
            "It is kept for `askline jobs`."
        )

    def _answer_call(self, turn: Turn) -> None:
        call, began = Call.model_validate_json(turn.message), time.perf_counter()
        try:
            # A late repeat could undo a newer write, so that is for the caller to decide.
            if turn.tries > 1:
                raise UnavailableError(f"{self.name} stopped during this request. Send it again.")
            if time.time() > call.deadline:
                raise TimedOutError(f"The request timed out waiting for {self.name}.")
            reply = Reply(body=self._serve(call.request).model_dump())
        except AsklineError as error:
            reply = Reply(error=Failure(status=error.status, detail=str(error)))
        except redis.RedisError:
            detail = f"{self.name} lost the broker during this request. Send it again."
            reply = Reply(error=Failure(status=503, detail=detail))
        except Exception as error:
            log.exception("a call failed")
            detail = f"{self.name} failed with {type(error).__name__}. See its log."
            reply = Reply(error=Failure(status=500, detail=detail))
        timing = Timing(wait=turn.waited_ms, run=(time.perf_counter() - began) * 1000)
        self._records.reply(turn, timing, reply)

    def _on_probe(self, _sender: str) -> None:
        """A probe that arrives proves that the queue is consumed; a living process does not."""
        with self._heartbeat.working(), _despite_the_broker():
            for chore in self._chores:
                chore()
            self.client.set(keys.consuming_key(self.name), 1, ex=keys.CONSUMING_SECONDS)

    @contextmanager
    def _time_limit(self) -> Iterator[None]:
        """An alarm's default action ends the process, even one that is stuck in native code."""
        signal.alarm(self._settings.stage_seconds)
        try:
            yield
        finally:
            signal.alarm(0)


@contextmanager
def _despite_the_broker() -> Iterator[None]:
    """For work that will come round again by itself."""
    try:
        yield
    except redis.RedisError as error:
        log.warning("lost the broker while working: %s", error)
