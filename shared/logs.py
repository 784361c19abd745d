"""Logging for services: one line per event on standard error, with the job it belongs to."""

import logging
from contextvars import ContextVar

current_job: ContextVar[str] = ContextVar("current_job", default="-")


def configure_logging(service: str, level: str) -> None:
    handler = logging.StreamHandler()
    handler.addFilter(_add_job)
    layout = f"%(asctime)s %(levelname)s {service} job=%(job)s %(message)s"
    logging.basicConfig(level=level.upper(), format=layout, handlers=[handler], force=True)
    # Below these levels Celery logs each task, with the user's question in its arguments.
    for name in ("celery", "kombu", "httpx"):
        logging.getLogger(name).setLevel(logging.WARNING)
    # It warns whenever a stopping worker puts a message back, which is as it should be.
    logging.getLogger("kombu.transport.virtual.base").setLevel(logging.ERROR)


def _add_job(record: logging.LogRecord) -> bool:
    record.job = current_job.get()
    return True
