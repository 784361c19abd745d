"""The one wrapper that puts a stage, or the indexer, on its queue."""

import logging
import os
import socket
import time
import warnings
from collections.abc import Callable
from typing import Any

import redis
from celery import signals
from celery.exceptions import Reject, SecurityWarning
from celery.worker import state
from kombu.exceptions import OperationalError
from pydantic import BaseModel

from shared.answers import Failure, Timing
from shared.documents import DocumentRequest
from shared.errors import AsklineError, TimedOutError
from shared.job import Job, Stage
from shared.logs import current_job
from shared.queues import broker
from shared.queues.messages import IndexerCall, IndexerReply, send
from shared.queues.metrics import record_timing
from shared.queues.records import Records
from shared.routing import INDEXER, next_stage
from shared.settings import Settings
from shared.steps import run_step

log = logging.getLogger(__name__)

MAX_ATTEMPTS = 3
PROBE_SECONDS = 1
CONSUMING_SECONDS = 5

# Takes a message, the milliseconds it waited, and the channel for its outcome.
Handler = Callable[[str, float, str], None]


class Worker:
    def __init__(self, queue: str, broker_url: str, settings: Settings) -> None:
        self._queue = queue
        self._client = broker.connect(broker_url)
        self._records = Records(self._client, settings.record_seconds)
        self._app = broker.celery_app(broker_url, consumes=queue)

    def serve_stage(self, stage: Stage, processes: int) -> None:
        """Run jobs until told to stop. Models loaded by now are shared by the processes."""

        def handle(message: str, waited_ms: float, reply_to: str) -> None:
            job = Job.model_validate_json(message)
            current_job.set(job.id)
            attempt = self._records.begin_attempt(job, self._queue)
            if attempt is None:
                return
            job = run_step(
                self._queue, _give_up if attempt > MAX_ATTEMPTS else stage, job, waited_ms
            )
            record_timing(self._client, self._queue, job.timings_ms[self._queue])
            if following := next_stage(job, self._queue):
                send(self._app, following, job, reply_to)
            else:
                result = job.result()
                self._records.finish(job.id, result.model_dump_json(), reply_to, result.status)

        self._consume(handle, processes, redeliver=True)

    def serve_indexer(self, serve: Callable[[DocumentRequest], BaseModel]) -> None:
        """Serve calls in order. None is delivered twice: a late repeat could undo a newer write."""

        def handle(message: str, waited_ms: float, reply_to: str) -> None:
            call = IndexerCall.model_validate_json(message)
            current_job.set(call.id)
            began = time.perf_counter()
            reply = _reply(call, serve)
            run_ms = (time.perf_counter() - began) * 1000
            record_timing(self._client, INDEXER, Timing(wait=waited_ms, run=run_ms))
            self._records.finish(call.id, reply.model_dump_json(), reply_to)

        self._consume(handle, processes=1, redeliver=False)

    def _consume(self, handle: Handler, processes: int, redeliver: bool) -> None:
        def task(message: str, sent_at: float, reply_to: str) -> None:
            try:
                handle(message, max(0.0, time.time() - sent_at) * 1000, reply_to)
            except (redis.RedisError, OperationalError) as error:
                log.warning("lost the broker in mid-job: %s", error)
                raise Reject(error, requeue=redeliver) from None

        def probe() -> None:
            self._mark_consuming()

        self._app.task(task, name=broker.TASK, acks_late=redeliver, reject_on_worker_lost=redeliver)
        self._app.task(probe, name=broker.PROBE)
        # Celery's advice to root names a flag that Askline does not have.
        warnings.filterwarnings("ignore", category=SecurityWarning)
        # A receiver of this signal keeps Celery from replacing the logging set-up.
        signals.setup_logging.connect(lambda **_: None, weak=False)
        signals.worker_ready.connect(self._start_probing, weak=False)
        worker = self._app.Worker(
            hostname=f"{self._queue}-{os.getpid()}@{socket.gethostname()}",
            queues=[broker.queue_key(self._queue)],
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
            elif not self._client.llen(key):
                self._app.send_task(broker.PROBE, queue=key, ignore_result=True, retry=False)
        except (redis.RedisError, OperationalError) as error:
            log.debug("cannot probe: %s", error)

    def _mark_consuming(self) -> None:
        self._client.set(broker.consuming_key(self._queue), 1, ex=CONSUMING_SECONDS)


def _give_up(job: Job) -> Job:
    raise AsklineError(f"A worker died on this question {MAX_ATTEMPTS} times. See the logs.")


def _reply(call: IndexerCall, serve: Callable[[DocumentRequest], BaseModel]) -> IndexerReply:
    try:
        if time.time() > call.deadline:
            raise TimedOutError("The request timed out in the indexer's queue. Send it again.")
        return IndexerReply(body=serve(call.request).model_dump())
    except AsklineError as error:
        return IndexerReply(error=Failure(status=error.status, detail=str(error)))
    except Exception as error:
        log.exception("the indexer failed")
        detail = f"The indexer failed with {type(error).__name__}. See its log."
        return IndexerReply(error=Failure(status=500, detail=detail))
