"""The one place that chooses where feedback is kept."""

from services.indexer.feedback.protocol import FeedbackStore
from services.indexer.feedback.sqlite_store import SqliteFeedback
from shared.settings import DataSettings


def open_feedback(settings: DataSettings) -> FeedbackStore:
    return SqliteFeedback(settings.home / "feedback.sqlite")
