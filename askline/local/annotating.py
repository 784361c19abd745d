"""Annotating a collection now, on every core."""

import multiprocessing
import signal
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from functools import partial
from itertools import chain
from pathlib import Path

from askline.client import GatewayClient
from askline.output.progress import with_progress
from askline.settings import Settings
from askline.stack.children import usable_cores
from services.indexer.annotations import store_annotations
from services.indexer.collection import StoredCollection
from services.qplm_annotation.stage import passage_annotator
from shared.contracts.excerpts import Passage
from shared.search.entries import passage_key
from shared.search.lookups import count_unannotated, unannotated_passages
from shared.search.stores import open_store

# Each round is committed, so an interrupted run loses at most one.
ROUND_PASSAGES = 1024
CHUNK_PASSAGES = 16


def annotate_collection(settings: Settings, name: str) -> int:
    """Annotate every passage that waits, and return their number."""
    waiting = count_unannotated(open_store(settings).index(name))
    return sum(1 for _ in with_progress(_annotated(settings, name, waiting), "Annotating", waiting))


def wait_for_annotation(client: GatewayClient, name: str) -> int:
    """Follow a stack's background annotation to its end."""
    waiting = client.describe(name).unannotated

    def finished() -> Iterator[None]:
        left = waiting
        while left:
            time.sleep(1)
            before, left = left, client.describe(name).unannotated
            yield from [None] * (before - left)

    return sum(1 for _ in with_progress(finished(), "Annotating", waiting))


def _annotated(settings: Settings, name: str, waiting: int) -> Iterator[Passage]:
    collection = StoredCollection(settings, name)
    work = partial(_annotate, settings.rules)
    processes = min(usable_cores(), waiting // (4 * CHUNK_PASSAGES))
    with ExitStack() as stack:
        spread = map
        if processes > 1:
            spawn = multiprocessing.get_context("spawn")
            pool = ProcessPoolExecutor(processes, spawn, initializer=_start_process)
            stack.callback(pool.shutdown, cancel_futures=True)
            spread = pool.map  # type: ignore[assignment]
        done: list[Passage] = []
        while True:
            unstored = set(map(passage_key, done))
            found = unannotated_passages(collection.index(), ROUND_PASSAGES + len(done))
            fresh = [passage for passage in found if passage_key(passage) not in unstored]
            chunks = [fresh[i : i + CHUNK_PASSAGES] for i in range(0, len(fresh), CHUNK_PASSAGES)]
            # The next round is parsed while the last is stored.
            results = spread(work, chunks)
            if done:
                store_annotations(collection, done)
            if not fresh:
                return
            done = []
            for passage in chain.from_iterable(results):
                done.append(passage)
                yield passage


def _annotate(rules: Path | None, passages: Sequence[Passage]) -> list[Passage]:
    return passage_annotator(rules).passages(passages)


def _start_process() -> None:
    # Ctrl-C is the parent's to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
