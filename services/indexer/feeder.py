"""The indexer's side of background annotation: offer what waits, and store what comes back."""

import logging
import time
from collections import Counter, defaultdict

from services.indexer.annotations import store_annotations
from services.indexer.collection import StoredCollection
from shared.contracts.errors import AsklineError
from shared.contracts.excerpts import Passage
from shared.language.qplm.annotation import Annotation
from shared.queues.backlog import Backlog
from shared.queues.messages import PassageBatch
from shared.search.entries import passage_key
from shared.search.lookups import count_unannotated, unannotated_passages
from shared.search.stores import open_store
from shared.settings import DataSettings

log = logging.getLogger(__name__)

BATCH_PASSAGES = 8
# The backlog queue is kept this deep, or deeper if the workers empty it within a few seconds.
MIN_DEPTH = 24
# With the queue empty for this long, what is still out was lost with a worker or the broker.
LOST_AFTER_SECONDS = 10
# A passage lost this often may be what kills the workers, and is left to its words alone.
MAX_LOSSES = 3


class Feeder:
    """Its state is only a way to avoid double work: after a crash the index tells what is left."""

    def __init__(self, settings: DataSettings, backlog: Backlog) -> None:
        self._settings = settings
        self._backlog = backlog
        self._search = open_store(settings)
        self._out: dict[str, set[str]] = defaultdict(set)
        self._losses: Counter[str] = Counter()
        self._errors: dict[str, str] = {}
        self._moved_at = time.monotonic()

    def tick(self) -> None:
        returned: dict[str, list[Passage]] = defaultdict(list)
        batches = self._backlog.collect()
        for batch in batches:
            returned[batch.collection] += batch.passages
        depth = self._backlog.depth()
        if batches or depth:
            self._moved_at = time.monotonic()
        elif time.monotonic() - self._moved_at > LOST_AFTER_SECONDS:
            self._losses.update(key for keys in self._out.values() for key in keys)
            self._out.clear()
            self._moved_at = time.monotonic()
        room = BATCH_PASSAGES * (max(MIN_DEPTH, 3 * len(batches)) - depth)
        waiting = {}
        for name in self._search.names():
            try:
                self._store(name, returned[name])
                waiting[name] = count_unannotated(self._search.index(name))
                if waiting[name] and room > 0:
                    room -= self._offer(name, room)
            except AsklineError as error:
                # What came back and could not be stored was not lost by a worker.
                self._out[name].difference_update(map(passage_key, returned[name]))
                if self._errors.get(name) != str(error):
                    log.error("%s", error)
                self._errors[name] = str(error)
        self._backlog.report(waiting)

    def _store(self, name: str, annotated: list[Passage]) -> None:
        if annotated:
            store_annotations(StoredCollection(self._settings, name), annotated)
            for key in map(passage_key, annotated):
                self._out[name].discard(key)
                del self._losses[key]

    def _offer(self, name: str, limit: int) -> int:
        out = self._out[name]
        waiting = unannotated_passages(self._search.index(name), limit + len(out))
        fresh = [passage for passage in waiting if passage_key(passage) not in out][:limit]
        hopeless = [p for p in fresh if self._losses[passage_key(p)] >= MAX_LOSSES]
        self._store(name, [p.but(annotation=Annotation(p.text).pack()) for p in hopeless])
        fresh = [passage for passage in fresh if passage not in hopeless]
        for first in range(0, len(fresh), BATCH_PASSAGES):
            passages = fresh[first : first + BATCH_PASSAGES]
            self._backlog.offer(PassageBatch(collection=name, passages=passages))
            out.update(map(passage_key, passages))
        return len(fresh)
