"""What a store of feedback and of unanswered questions must do."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, Protocol

from shared.contracts.feedback import Feedback, Unanswered

DAY_SECONDS = 86_400
# Over all collections. Beyond it, the oldest unanswered questions go before their time.
MAX_UNANSWERED = 200_000

Kept = Literal["feedback", "unanswered"]


@dataclass(frozen=True)
class Viewer:
    """A key with a filter sees what it asked, and what was asked under the same filter."""

    owner: str = ""
    key_filter: Mapping[str, Any] = field(default_factory=dict)


OPERATOR = Viewer()


@dataclass(frozen=True)
class Wording:
    """The questions that have one `wording_id`. `vector` is None until it has been made."""

    question: str
    count: int
    last_asked: float
    vector: bytes | None


def wording_id(question: str) -> int:
    """The same for questions that differ only in case, spacing or the mark at the end."""
    plain = " ".join(question.casefold().split()).rstrip("?!. ")
    return int.from_bytes(hashlib.blake2b(plain.encode(), digest_size=8).digest(), signed=True)


class FeedbackStore(Protocol):
    """Any number of processes may use it at once. A change is durable when its call returns."""

    def put(self, feedback: Iterable[Feedback]) -> int:
        """Keep the latest for each job and key. Gives how many had some already."""

    def after(self, collection: str, viewer: Viewer, place: int, limit: int) -> dict[int, Feedback]:
        """Feedback by its place, in the order stored. Places start from 1."""

    def add_unanswered(self, questions: Iterable[Unanswered]) -> None:
        """Adding the same job and key again changes nothing."""

    def kept_days(self) -> float: ...

    def keep_for(self, days: float) -> None:
        """Say how long unanswered questions are kept. It holds for those stored already too."""

    def expire(self, now: float) -> None:
        """Delete the unanswered questions that have had their time."""

    def wordings(self, collection: str, viewer: Viewer) -> list[Wording]:
        """What got no answer or a thumbs-down: the most asked first, and then the latest."""

    def unembedded(self, limit: int) -> dict[int, str]:
        """Some of the questions without a vector, by `wording_id`."""

    def set_vectors(self, vectors: Mapping[int, bytes]) -> None: ...

    def delete(self, kept: Kept, collection: str, before: float, job: str | None = None) -> int:
        """Gives the number deleted."""


def all_feedback(store: FeedbackStore, collection: str) -> Iterator[Feedback]:
    """A page at a time, so that a slow reader holds up no writer."""
    place = 0
    while page := store.after(collection, OPERATOR, place, 1000):
        yield from page.values()
        place = max(page)
