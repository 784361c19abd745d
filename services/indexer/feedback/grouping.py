"""Unanswered questions, grouped by meaning."""

import time
from collections.abc import Sequence
from datetime import UTC, datetime

import numpy as np
from numpy.typing import NDArray

from services.indexer.feedback.protocol import FeedbackStore, Viewer, Wording
from shared.contracts.feedback import QuestionGroup, UnansweredReport

# The cosine from which a question joins the group that another leads.
SAME_MEANING = 0.7
# The time is in step with the product of these two. Other wordings are listed by themselves.
MAX_LEADERS, MAX_COMPARED = 2000, 50_000
MAX_OTHERS = 10
_EMBEDDED_AT_ONCE, _COMPARED_AT_ONCE = 50, 256


def report_unanswered(
    store: FeedbackStore, collection: str, viewer: Viewer, limit: int, embedding_seconds: float
) -> UnansweredReport:
    store.expire(time.time())
    embed_waiting(store, embedding_seconds)
    wordings = store.wordings(collection, viewer)
    groups = sorted(group_by_meaning(wordings), key=_size_and_time, reverse=True)
    return UnansweredReport(
        kept_days=store.kept_days(),
        total=sum(wording.count for wording in wordings),
        groups=list(map(_summary, groups[:limit])),
    )


def embed_waiting(store: FeedbackStore, seconds: float) -> None:
    """Make the vectors that are missing, for about this long."""
    stop_at = time.monotonic() + seconds
    while time.monotonic() < stop_at and (waiting := store.unembedded(_EMBEDDED_AT_ONCE)):
        # Imported here, so that an indexer with nothing to group never loads the model.
        from shared.language.meaning.embedder import embedder

        store.set_vectors({key: pack(embedder().embed(text)) for key, text in waiting.items()})


def pack(vector: NDArray[np.float32]) -> bytes:
    """In int8. Only its direction is kept."""
    return bytes(np.rint(vector * (127 / np.abs(vector).max())).astype(np.int8))


def group_by_meaning(wordings: Sequence[Wording]) -> list[list[Wording]]:
    """Each joins the closest leader before it, or else leads a group of its own.

    Only leaders are compared with, so a chain of near neighbours cannot join two subjects.
    """
    embedded = [wording for wording in wordings if wording.vector]
    alone = embedded[MAX_COMPARED:] + [wording for wording in wordings if not wording.vector]
    embedded = embedded[:MAX_COMPARED]
    groups: list[list[Wording]] = []
    leaders = np.zeros((MAX_LEADERS, len(embedded[0].vector or b"") if embedded else 0), np.float32)
    for first in range(0, len(embedded), _COMPARED_AT_ONCE):
        block = embedded[first : first + _COMPARED_AT_ONCE]
        vectors, earlier = _unpacked(block), len(groups)
        cosines = vectors @ leaders[:earlier].T
        for wording, vector, known in zip(block, vectors, cosines, strict=True):
            closeness = np.concatenate([known, leaders[earlier : len(groups)] @ vector])
            if groups and closeness[closest := closeness.argmax()] >= SAME_MEANING:
                groups[closest].append(wording)
            elif len(groups) < MAX_LEADERS:
                leaders[len(groups)] = vector
                groups.append([wording])
            else:
                alone.append(wording)
    return groups + [[wording] for wording in alone]


def _unpacked(wordings: Sequence[Wording]) -> NDArray[np.float32]:
    packed = np.frombuffer(b"".join(wording.vector or b"" for wording in wordings), np.int8)
    vectors = packed.reshape(len(wordings), -1).astype(np.float32)
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
    return vectors


def _size_and_time(group: list[Wording]) -> tuple[int, float]:
    return sum(each.count for each in group), max(each.last_asked for each in group)


def _summary(group: list[Wording]) -> QuestionGroup:
    count, last_asked = _size_and_time(group)
    return QuestionGroup(
        question=group[0].question,
        count=count,
        last_asked=datetime.fromtimestamp(int(last_asked), UTC),
        others=[each.question for each in group[1 : 1 + MAX_OTHERS]],
    )
