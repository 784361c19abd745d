"""Connections to Redis, and the names of what is kept there."""

from typing import Any
from urllib.parse import parse_qs, urlsplit

import redis
import redis.asyncio
from celery import Celery
from redis.backoff import NoBackoff
from redis.retry import Retry

from shared.errors import InputError, UnavailableError
from shared.routing import INDEXER

# The number is the format of every record and message under the prefix.
PREFIX = "askline:1:"
# The kinds of message, as Celery task names.
JOB, CALL, BATCH, PROBE = "askline.job", "askline.call", "askline.batch", "askline.probe"

# A killed worker's message is delivered again after this long, so a stage must take less.
VISIBILITY_SECONDS = 15
_TIMEOUTS: dict[str, Any] = {"socket_timeout": 5, "socket_connect_timeout": 2}


def queue_key(queue: str) -> str:
    return f"{PREFIX}queue:{queue}"


def record_key(job_id: str) -> str:
    """A hash: the job as `accepted`, its `final` outcome, and the attempts at each stage."""
    return f"{PREFIX}job:{job_id}"


def consuming_key(queue: str) -> str:
    """Exists while some worker is taking messages from the queue."""
    return f"{PREFIX}consuming:{queue}"


def connect(url: str) -> redis.Redis:
    """A client that has reached the broker."""
    try:
        client = redis.Redis.from_url(
            url, decode_responses=True, retry=Retry(NoBackoff(), 1), **_TIMEOUTS
        )
        client.ping()
    except ValueError as error:
        raise InputError(f"ASKLINE_BROKER_URL is not a Redis URL: {error}.") from None
    except redis.RedisError as error:
        raise unreachable(url, error) from None
    return client


def connect_async(url: str) -> redis.asyncio.Redis:
    """A client whose callers wait for a free connection, however many they are."""
    pool = redis.asyncio.BlockingConnectionPool.from_url(
        url, decode_responses=True, max_connections=32, timeout=5, **_TIMEOUTS
    )
    return redis.asyncio.Redis.from_pool(pool)


def unreachable(url: str, cause: Exception) -> UnavailableError:
    parts = urlsplit(url)
    without_password = f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path}"
    return UnavailableError(
        f"Cannot reach the broker at {without_password}: {str(cause).rstrip('.')}. "
        "Start Redis there, or correct ASKLINE_BROKER_URL."
    )


def celery_app(url: str, consumes: str | None = None) -> Celery:
    options = {
        **_TIMEOUTS,
        "visibility_timeout": VISIBILITY_SECONDS,
        "unacked_restore_interval": 2,
        "unacked_restore_throttle": 1,
        "unacked_mutex_expire": 5,
        "priority_steps": [0],
        # A worker with two queues takes from the second only when the first is empty.
        "queue_order_strategy": "priority",
    }
    # Workers that share these keys share the shortest visibility timeout, and indexing is slow.
    group = INDEXER if consumes == INDEXER else "stages"
    for key in ("unacked", "unacked_index", "unacked_mutex"):
        options[f"{key}_key"] = f"{PREFIX}{key}:{group}"
    if consumes == INDEXER:
        options["visibility_timeout"] = 3600
    app = Celery("askline", broker=_celery_url(url), set_as_current=consumes is not None)
    app.conf.update(
        accept_content=["json"],
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        broker_transport_options=options,
        task_ignore_result=True,
        task_publish_retry_policy={"max_retries": 2, "interval_start": 0, "interval_step": 0.2},
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_enable_remote_control=False,
        worker_prefetch_multiplier=1,
        worker_proc_alive_timeout=60,
    )
    return app


def _celery_url(url: str) -> str:
    """Celery spells a socket's URL its own way."""
    parts = urlsplit(url)
    if parts.scheme != "unix":
        return url
    database = parse_qs(parts.query).get("db", ["0"])[0]
    return f"redis+socket://{parts.netloc}{parts.path}?virtual_host={database}"
