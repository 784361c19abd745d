"""One service in this process: what a container runs."""

import logging
from typing import TYPE_CHECKING

from pydantic import BaseModel

from askline.stack.sockets import address_of, listen, listen_for_gateway
from askline.stack.state import find_broker
from shared.contracts.errors import AsklineError, InputError
from shared.contracts.result import AnnotateRequest
from shared.observability.logs import configure_logging
from shared.plans.routing import ANNOTATOR, INDEXER, QUEUES, RETRIEVAL, WEB
from shared.settings import Settings

if TYPE_CHECKING:
    from shared.queues.worker import Worker

log = logging.getLogger(__name__)


def run_worker(name: str, settings: Settings, processes: int) -> None:
    from shared.queues.worker import Worker

    if name not in QUEUES:
        raise InputError(f"There is no stage named {name!r}. Choose from: {', '.join(QUEUES)}.")
    configure_logging(name, settings)
    listener = listen(settings.host, settings.metrics_port) if settings.metrics_port else None
    worker = Worker(name, find_broker(settings), settings)
    (_equip_indexer if name == INDEXER else _equip_stage)(worker, settings)
    worker.run(1 if name == INDEXER else processes, listener)


def run_gateway(settings: Settings, inherited_socket: int | None) -> None:
    from services.gateway.app import serve

    configure_logging("gateway", settings)
    listener = listen_for_gateway(settings, inherited_socket)
    broker = find_broker(settings)
    log.info("listening on %s", address_of(listener))
    serve(broker, settings, listener)


def _equip_stage(worker: "Worker", settings: Settings) -> None:
    from askline.local.pipeline import load_stage

    if worker.name == WEB:
        from services.web_retrieval.fetching.redis_state import RedisState
        from services.web_retrieval.stage import load
        from shared.queues.keys import PREFIX

        stage = load(settings, RedisState(worker.client, PREFIX))
    else:
        stage = load_stage(worker.name, settings)
    if worker.name == RETRIEVAL and settings.follow:
        from askline.stack.following import following

        stage = following(stage, worker.client, settings.home)
    if worker.name == ANNOTATOR:
        from services.qplm_annotation.stage import passage_annotator
        from services.qplm_annotation.texts import annotate_text

        annotator = passage_annotator(settings.rules)
        worker.on_calls(AnnotateRequest, lambda request: annotate_text(annotator, request.text))
        worker.on_backlog(annotator.passages)
    worker.on_jobs(stage)


def _equip_indexer(worker: "Worker", settings: Settings) -> None:
    from services.indexer.annotation_feeder import Feeder
    from services.indexer.requests import WRITES, serve
    from services.indexer.writer import catch_up
    from shared.contracts.indexer_requests import IndexerRequest
    from shared.queues.versions import publish_versions
    from shared.search.collection_folder import CollectionFolder, collection_names

    def publish() -> None:
        publish_versions(worker.client, settings.home)

    def serve_and_publish(request: IndexerRequest) -> BaseModel:
        try:
            return serve(settings.home, request)
        finally:
            if isinstance(request.root, WRITES):
                publish()

    for name in collection_names(settings.home):
        try:
            catch_up(CollectionFolder(settings.home, name))
        except AsklineError as error:
            log.error("%s", error)
    worker.on_calls(IndexerRequest, serve_and_publish)
    worker.every_second(Feeder(settings.home, worker.backlog).tick)
    worker.every_second(publish)
