"""One worker in this process: what a container runs."""

import logging
from functools import partial
from typing import TYPE_CHECKING

from pydantic import BaseModel

from askline.local.loading import load_stage
from askline.settings import Settings
from askline.stack.children import release_freed_memory
from askline.stack.setups import setup_digest
from askline.stack.sockets import listen
from askline.stack.state import find_broker
from shared.contracts.errors import InputError, UnavailableError
from shared.observability.logs import configure_logging
from shared.plans.side_queues import SIDE_QUEUES
from shared.plans.stages import ANNOTATOR, FILTERING, INDEXER, QUEUES, RETRIEVAL, WEB
from shared.queues.settings import WorkerSettings
from shared.settings import DataSettings

if TYPE_CHECKING:
    from shared.queues.worker import Worker

log = logging.getLogger(__name__)


def run_worker(name: str, settings: Settings, processes: int) -> None:
    from shared.queues.worker import Worker

    if name not in QUEUES:
        raise InputError(f"There is no stage named {name!r}. Choose from: {', '.join(QUEUES)}.")
    if name == RETRIEVAL and settings.follow and settings.database_url:
        raise InputError(
            "--follow copies the indexer's files, and with ASKLINE_DATABASE_URL there are none. "
            "Leave it out, and ASKLINE_FOLLOW too: the worker reads the database."
        )
    configure_logging(name, settings)
    listener = listen(settings.host, settings.metrics_port) if settings.metrics_port else None
    broker, setup = find_broker(settings), None if name == INDEXER else setup_digest(name, settings)
    worker = Worker(name, broker, settings.only(WorkerSettings), setup)
    (_equip_indexer if name == INDEXER else _equip_stage)(worker, settings)
    release_freed_memory()
    worker.run(1 if name == INDEXER else processes, listener)


def _equip_stage(worker: "Worker", settings: Settings) -> None:
    if worker.name == WEB:
        from services.web_retrieval.fetching.redis_state import RedisState
        from shared.queues.keys import PREFIX
        from shared.queues.scripts import Scripts

        state = RedisState(worker.client, PREFIX, Scripts(worker.client))
        stage = load_stage(WEB, settings, state=state)
    else:
        stage = load_stage(worker.name, settings)
    if worker.name == RETRIEVAL and settings.follow:
        from askline.stack.following import following

        stage = following(stage, worker.client, settings.home)
    if worker.name == RETRIEVAL:
        from shared.language.meaning.embedder import embedder
        from shared.search.embedding import packed_vectors

        # Before the fork, so that the processes share it.
        embedder()
        worker.on_backlog("vector", packed_vectors)
    if worker.name == FILTERING:
        from services.snippet_filtering.duplicates import porter_stemmer

        # Importing NLTK for a question would hold up those behind it.
        porter_stemmer()
    if worker.name == ANNOTATOR:
        from askline.local.annotating import packed_annotations
        from services.qplm_annotation.calls import AnnotatorRequest, call_server
        from services.qplm_annotation.stage import passage_annotator

        serve = call_server(passage_annotator(settings.rules))
        worker.on_calls(AnnotatorRequest, lambda request, _: serve(request))
        worker.on_backlog("annotation", partial(packed_annotations, settings.rules))
    worker.on_jobs(stage)


def _equip_indexer(worker: "Worker", settings: Settings) -> None:
    from services.indexer.catching_up import CatchingUp
    from services.indexer.feedback.keeper import Keeper
    from services.indexer.feeder import Feeders
    from services.indexer.requests import WRITES, serve
    from services.indexer.settings import IndexerSettings
    from shared.contracts.indexer_requests import IndexerRequest
    from shared.queues.scripts import Scripts
    from shared.queues.versions import publish_versions, withdraw_versions
    from shared.search.stores import open_store

    data = settings.only(DataSettings)
    # A database that is set up wrongly is reported now, and not at the first request.
    open_store(data).names()
    search = open_store(data, waits=False)

    def publish() -> None:
        try:
            publish_versions(worker.client, search)
        except UnavailableError as error:
            # A write that has succeeded must still be acknowledged, and no older answer served.
            log.warning("no answer is served from the cache for now: %s", error)
            withdraw_versions(Scripts(worker.client))

    def serve_and_publish(request: IndexerRequest, deadline: float) -> BaseModel:
        try:
            return serve(data, request, deadline)
        finally:
            if isinstance(request.root, WRITES):
                publish()

    worker.on_calls(IndexerRequest, serve_and_publish)
    keeper = Keeper(settings.only(IndexerSettings), worker.client)
    keeper.announce()
    feeders, catching_up = Feeders(data, worker.client), CatchingUp(data)

    def keep_up() -> None:
        catching_up.tick()
        feeders.tick()

    # Before an index is opened, for which Tantivy starts threads.
    at_once = {queue: width.at_once for queue, width in SIDE_QUEUES.items()}
    worker.fork_off(at_once, keep_up, keeper.tick)
    catching_up.run()
    worker.every_second(publish)
