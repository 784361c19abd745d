"""Celery, set up to consume one service's queues."""

import gc
import os
import socket
import ssl
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from celery import Celery, signals
from celery.exceptions import SecurityWarning

from shared.queues.broker import TIMEOUTS, Broker
from shared.queues.keys import queue_key


def consume(
    broker: Broker,
    queues: Sequence[str],
    tasks: Mapping[str, Callable[[str], None]],
    processes: int,
    on_start: Callable[[], None],
    on_stop: Callable[[], None],
) -> int:
    """Run until told to stop, and give the exit status. The hooks run in each working process."""
    app = _configured(broker)
    for name, task in tasks.items():
        _register(app, name, task)
    # Celery's advice to root names a flag that Askline does not have.
    warnings.filterwarnings("ignore", category=SecurityWarning)
    # A receiver of this signal keeps Celery from replacing the logging set-up.
    signals.setup_logging.connect(lambda **_: None, weak=False)
    alone = processes == 1
    starting = signals.worker_ready if alone else signals.worker_process_init
    stopping = signals.worker_shutdown if alone else signals.worker_process_shutdown
    starting.connect(lambda **_: on_start(), weak=False)
    stopping.connect(lambda **_: on_stop(), weak=False)
    # Otherwise each full collection walks the models, and copies their pages in every process.
    gc.freeze()
    worker = app.Worker(
        hostname=f"{queues[0]}-{os.getpid()}@{socket.gethostname()}",
        queues=list(map(queue_key, queues)),
        # Handing each message to a child costs more than most stages do.
        pool_cls="solo" if alone else "prefork",
        concurrency=processes,
        quiet=True,
        redirect_stdouts=False,
        without_gossip=True,
        without_heartbeat=True,
        without_mingle=True,
    )
    worker.start()
    return int(worker.exitcode or 0)


def _register(app: Celery, name: str, handle: Callable[[str], None]) -> None:
    def task(argument: str) -> None:
        handle(argument)

    app.task(task, name=name)


def _configured(broker: Broker) -> Celery:
    options: dict[str, Any] = {
        **TIMEOUTS,
        # A job's record, not Celery, is what brings back a ticket that was lost.
        "ack_emulation": False,
        "priority_steps": [0],
        "queue_order_strategy": "priority",
        "socket_keepalive": True,
        "health_check_interval": 10,
    }
    if broker.has_sentinels:
        options |= {"master_name": broker.master, "sentinel_kwargs": broker.sentinel_login}
    app = Celery("askline", broker=_celery_url(broker))
    app.conf.update(
        accept_content=["json"],
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        broker_channel_error_retry=True,
        broker_transport_options=options,
        broker_use_ssl=_tls(broker),
        task_acks_late=True,
        task_ignore_result=True,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_disable_rate_limits=True,
        worker_enable_prefetch_count_reduction=False,
        worker_enable_remote_control=False,
        worker_prefetch_multiplier=1,
        worker_proc_alive_timeout=60,
    )
    return app


def _celery_url(broker: Broker) -> str:
    """Celery spells sockets its own way, and wants the database on every Sentinel's URL."""
    first, database = broker.addresses[0], broker.options.get("db", 0)
    if first.scheme == "unix":
        return f"redis+socket://{first.netloc}{first.path}?virtual_host={database}"
    login = "".join(first.netloc.rpartition("@")[:2])
    scheme = first.scheme.replace("rediss", "redis")
    hosts = (address.netloc.rpartition("@")[2] for address in broker.addresses)
    return ";".join(f"{scheme}://{login}{host}/{database}" for host in hosts)


def _tls(broker: Broker) -> dict[str, Any] | None:
    """Left to itself, Celery would accept any certificate."""
    if broker.addresses[0].scheme != "rediss":
        return None
    given = {name: value for name, value in broker.options.items() if name.startswith("ssl_")}
    return {"ssl_cert_reqs": ssl.CERT_REQUIRED, **given}
