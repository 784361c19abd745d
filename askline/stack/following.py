"""Keeping a `collection_retrieval` replica's mirror up with the indexer, through Redis alone."""

import logging
import threading
import time
from functools import partial
from pathlib import Path

import redis

from services.collection_retrieval.mirror import Mirror
from shared.contracts.errors import AsklineError
from shared.contracts.job import Job, Stage
from shared.plans.stages import INDEXER
from shared.queues.calls import call
from shared.queues.versions import published_versions
from shared.search.collection_folder import CollectionFolder
from shared.search.tantivy.commits import commit_version

log = logging.getLogger(__name__)

POLL_SECONDS = 0.2
# A question waits this long for the mirror to reach the commit that was the latest when it came.
WAIT_SECONDS = 2


def following(stage: Stage, client: redis.Redis, home: Path) -> Stage:
    """Returns once the first copy is whole. A thread then keeps it up to date."""
    mirror = Mirror(home, partial(call, client, INDEXER))

    def catch_up() -> bool:
        try:
            if (versions := published_versions(client)) is not None:
                mirror.catch_up(versions)
                return True
        except (AsklineError, redis.RedisError, OSError) as error:
            log.warning("cannot follow the indexer just now: %s", error)
            time.sleep(1)
        return False

    def keep_following() -> None:
        while True:
            time.sleep(POLL_SECONDS)
            catch_up()

    log.info("copying the indexes from the indexer")
    while not catch_up():
        time.sleep(POLL_SECONDS)
    threading.Thread(target=keep_following, name="mirror", daemon=True).start()
    return partial(_when_current, stage=stage, client=client, home=home)


def _when_current(job: Job, stage: Stage, client: redis.Redis, home: Path) -> Job:
    folder, seen = CollectionFolder(home, job.request.collection), set[str]()
    give_up_at = min(job.envelope.deadline, time.time() + WAIT_SECONDS)
    while True:
        try:
            latest = (published_versions(client) or {}).get(folder.name)
        except redis.RedisError:
            latest = None
        seen.add(latest or "")
        if latest is None or (folder.exists() and commit_version(folder) in seen):
            return stage(job)
        if time.time() > give_up_at:
            return stage(job.warn("This replica has not yet got the collection's latest changes."))
        time.sleep(0.02)
