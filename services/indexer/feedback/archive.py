"""A collection's feedback as it is in a backup: JSON Lines, whichever store it came from.

Unanswered questions are left out, since a backup would keep them beyond their time.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import IO

from pydantic import ValidationError

from services.indexer.feedback.protocol import FeedbackStore, all_feedback
from shared.contracts.errors import InputError
from shared.contracts.feedback import Feedback

FILE_NAME = "feedback.jsonl"


def write_archived(store: FeedbackStore, collection: str, file: IO[bytes]) -> None:
    file.writelines(
        f"{each.model_dump_json()}\n".encode() for each in all_feedback(store, collection)
    )


def read_archived(path: Path, collection: str, backup: Path) -> Iterator[Feedback]:
    with path.open("rb") as lines:
        for line in lines:
            try:
                feedback = Feedback.model_validate_json(line)
            except ValidationError:
                feedback = None
            if not feedback or feedback.collection != collection:
                raise InputError(f"The feedback of {collection!r} in {backup} is damaged.")
            yield feedback
