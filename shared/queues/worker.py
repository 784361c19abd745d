"""The one wrapper that puts a service on its queue."""

import gc
import logging
import os
import socket
import time
import warnings
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import redis
from celery import signals
from celery.exceptions import Reject, SecurityWarning
from celery.worker import state
from kombu.exceptions import OperationalError
from pydantic import BaseModel

from shared.answers import Failure, Timing
from shared.errors import AsklineError, TimedOutError
from shared.job import Job, Snippet, Stage
from shared.logs import current_job
from shared.queues import backlog, broker
from shared.queues.messages import Batch, Call, Reply, send
from shared.queues.metrics import record_timing
from shared.queues.records import Records
from shared.routing import route
from shared.settings import Settings
from shared.steps import run_step

log = logging.getLogger(__name__)

MAX_ATTEMPTS = 3
PROBE_SECONDS = 1
CONSUMING_SECONDS = 5
# Background work looks for waiting questions after this many passages.
PASSAGES_BETWEEN_LOOKS = 2

Request = TypeVar("Request", bound=BaseModel)
# Takes a message, the milliseconds it waited, and the channel for its outcome.
Handler = Callable[[str, float, str], None]


class Worker:
    """Say what to do with each kind of message, then `run`."""

    def __init__(self, queue: str, broker_url: str, settings: Settings) -> None:
        self._queue = queue
        self._queues = [queue]
        self._client = broker.connect(broker_url)
        self._records = Records(self._client, settings.record_seconds)
        self._app = broker.celery_app(broker_url, consumes=queue)
        self._chores: list[Callable[[], None]] = []
        self.backlog = backlog.Backlog(self._client, self._app)

    def on_jobs(self, stage: Stage) -> None:
        """Run the stage, then pass the job on. A dead worker's job is delivered again."""

        def handle(message: str, waited_ms: float, reply_to: str) -> None:
            job = Job.model_validate_json(message)
            current_job.set(job.id)
            attempt = self._records.begin_attempt(job, self._queue)
            if attempt is None:
                return
            step = _give_up if attempt > MAX_ATTEMPTS else stage
            job, timing = run_step(self._queue, step, job, waited_ms)
            job, following = route(job, self._queue)
            if following:
                send(self._app, following, job, reply_to)
            record_timing(self._client, self._queue, timing)
            if not following:
                result = job.result()
                self._records.finish(job.id, result.model_dump_json(), reply_to, result.status)

        self._register(broker.JOB, handle, redeliver=True)

    def on_calls(self, kind: type[Request], serve: Callable[[Request], BaseModel]) -> None:
        """Answer calls. None is delivered twice: a late repeat could undo a newer write."""

        def handle(message: str, waited_ms: float, reply_to: str) -> None:
            call = Call.model_validate_json(message)
            current_job.set(call.id)
            began = time.perf_counter()
            reply = self._reply(call, lambda: serve(kind.model_validate_json(call.request)))
            run_ms = (time.perf_counter() - began) * 1000
            record_timing(self._client, self._queue, Timing(wait=waited_ms, run=run_ms))
            self._records.finish(call.id, reply.model_dump_json(), reply_to)

        self._register(broker.CALL, handle, redeliver=False)

    def on_backlog(self, annotate: Callable[[Sequence[Snippet]], list[Snippet]]) -> None:
        """Annotate passages while no question waits."""

        def handle(message: str, waited_ms: float, reply_to: str) -> None:
            batch = Batch.model_validate_json(message)
            current_job.set("-")
            done: list[Snippet] = []
            while rest := batch.passages[len(done) :]:
                if self._client.llen(broker.queue_key(self._queue)):
                    self.backlog.offer(Batch(collection=batch.collection, passages=rest))
                    break
                done += annotate(rest[:PASSAGES_BETWEEN_LOOKS])
            self.backlog.hand_back(Batch(collection=batch.collection, passages=done))

        self._queues.append(backlog.QUEUE)
        # Held until done, or the worker would take the next batch ahead of a question.
        self._register(broker.BATCH, handle, redeliver=True)

    def every_second(self, chore: Callable[[], None]) -> None:
        """Do this between messages, when the queue is idle."""
        self._chores.append(chore)

    def run(self, processes: int) -> None:
        """Consume until told to stop. Models loaded by now are shared by the processes."""
        self._register(broker.PROBE, self._on_probe, redeliver=False)
        # Celery's advice to root names a flag that Askline does not have.
        warnings.filterwarnings("ignore", category=SecurityWarning)
        # A receiver of this signal keeps Celery from replacing the logging set-up.
        signals.setup_logging.connect(lambda **_: None, weak=False)
        signals.worker_ready.connect(self._start_probing, weak=False)
        # Otherwise each full collection walks the models, and copies their pages in every process.
        gc.freeze()
        worker = self._app.Worker(
            hostname=f"{self._queue}-{os.getpid()}@{socket.gethostname()}",
            queues=list(map(broker.queue_key, self._queues)),
            pool_cls="prefork",
            concurrency=processes,
            quiet=True,
            redirect_stdouts=False,
            without_gossip=True,
            without_heartbeat=True,
            without_mingle=True,
        )
        worker.start()
        raise SystemExit(worker.exitcode)

    def _register(self, name: str, handle: Handler, redeliver: bool) -> None:
        def task(message: str = "", sent_at: float = 0.0, reply_to: str = "") -> None:
            try:
                handle(message, max(0.0, time.time() - sent_at) * 1000, reply_to)
            except (redis.RedisError, OperationalError) as error:
                log.warning("lost the broker while working: %s", error)
                raise Reject(error, requeue=redeliver) from None

        self._app.task(task, name=name, acks_late=redeliver, reject_on_worker_lost=redeliver)

    def _reply(self, call: Call, serve: Callable[[], BaseModel]) -> Reply:
        try:
            if time.time() > call.deadline:
                raise TimedOutError(f"The request timed out waiting for {self._queue}.")
            return Reply(body=serve().model_dump())
        except AsklineError as error:
            return Reply(error=Failure(status=error.status, detail=str(error)))
        except Exception as error:
            log.exception("a call failed")
            detail = f"{self._queue} failed with {type(error).__name__}. See its log."
            return Reply(error=Failure(status=500, detail=detail))

    def _start_probing(self, sender: Any, **_: Any) -> None:
        """Prove that the queue is being consumed; a living process does not."""
        log.info("consuming")
        self._probe()
        sender.timer.call_repeatedly(PROBE_SECONDS, self._probe)

    def _probe(self) -> None:
        key = broker.queue_key(self._queue)
        try:
            if state.active_requests:
                self._mark_consuming()
            elif state.should_stop is None and not self._client.llen(key):
                self._app.send_task(broker.PROBE, queue=key, ignore_result=True, retry=False)
        except (redis.RedisError, OperationalError) as error:
            log.debug("cannot probe: %s", error)

    def _on_probe(self, *_: object) -> None:
        current_job.set("-")
        self._mark_consuming()
        for chore in self._chores:
            chore()

    def _mark_consuming(self) -> None:
        self._client.set(broker.consuming_key(self._queue), 1, ex=CONSUMING_SECONDS)


def _give_up(job: Job) -> Job:
    raise AsklineError(f"A worker died on this question {MAX_ATTEMPTS} times. See the logs.")
