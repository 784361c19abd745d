"""One service in this process: what a container runs."""

import logging
import socket
from functools import partial

from askline.stack.state import find_broker
from shared.answers import AnnotateRequest
from shared.documents import DocumentRequest
from shared.errors import AsklineError, InputError
from shared.logs import configure_logging
from shared.routing import ANNOTATOR, INDEXER, QUEUES, WEB
from shared.settings import Settings

log = logging.getLogger(__name__)


def run_worker(name: str, settings: Settings, processes: int) -> None:
    from askline.pipeline import load_stage
    from shared.queues.broker import PREFIX, connect
    from shared.queues.worker import Worker

    if name not in QUEUES:
        raise InputError(f"There is no stage named {name!r}. Choose from: {', '.join(QUEUES)}.")
    configure_logging(name, settings.log_level)
    broker_url = find_broker(settings)
    worker = Worker(name, broker_url, settings)
    if name == INDEXER:
        from services.indexer.feeder import Feeder
        from services.indexer.requests import serve

        _finish_interrupted_writes(settings)
        worker.on_calls(DocumentRequest, partial(serve, settings.home))
        worker.every_second(Feeder(settings.home, worker.backlog).tick)
        processes = 1
    elif name == WEB:
        from services.web_retrieval.redis_state import RedisState
        from services.web_retrieval.stage import load

        worker.on_jobs(load(settings, RedisState(connect(broker_url), PREFIX)))
    else:
        worker.on_jobs(load_stage(name, settings))
    if name == ANNOTATOR:
        from services.qplm_annotation.stage import passage_annotator
        from services.qplm_annotation.texts import annotate_text

        annotator = passage_annotator(settings.rules)
        worker.on_calls(AnnotateRequest, lambda request: annotate_text(annotator, request.text))
        worker.on_backlog(annotator.passages)
    worker.run(processes)


def run_gateway(settings: Settings, inherited_socket: int | None) -> None:
    from services.gateway.app import serve

    configure_logging("gateway", settings.log_level)
    broker_url = find_broker(settings)
    listener = socket.socket(fileno=inherited_socket) if inherited_socket else listen(settings)
    log.info("listening on %s", address_of(listener))
    serve(broker_url, settings, listener)


def listen(settings: Settings) -> socket.socket:
    family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
    try:
        return socket.create_server((settings.host, settings.port), family=family, backlog=2048)
    except OSError as error:
        cause = (error.strerror or str(error)).partition(" (")[0]
        raise InputError(
            f"Cannot listen on {settings.host}, port {settings.port}: {cause}. "
            "Choose another --port or --host."
        ) from None


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _finish_interrupted_writes(settings: Settings) -> None:
    from services.indexer.writer import catch_up
    from shared.index.layout import CollectionFolder, collection_names

    for name in collection_names(settings.home):
        try:
            catch_up(CollectionFolder(settings.home, name))
        except AsklineError as error:
            log.error("%s", error)
