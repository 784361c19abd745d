"""Asking many questions, in this process or through a gateway."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

from askline.local.pipeline import Pipeline
from askline.settings import Settings
from shared.contracts.errors import InputError, error_for
from shared.contracts.request import Question
from shared.contracts.result import Result


def ask_all(
    questions: Sequence[Question], settings: Settings, url: str | None, concurrency: int = 1
) -> Iterator[Result]:
    """Results in order. Stops at an error of the user's, such as a wrong collection."""
    for result in _results(questions, settings, url, concurrency):
        error = result.error and error_for(result.error.status, result.error.detail)
        if isinstance(error, InputError):
            raise error
        yield result


def _results(
    questions: Sequence[Question], settings: Settings, url: str | None, concurrency: int
) -> Iterator[Result]:
    if url is None:
        yield from map(Pipeline(settings).ask, questions)
        return
    from askline.client import GatewayClient

    with ThreadPoolExecutor(concurrency) as pool:
        yield from pool.map(GatewayClient(url, settings.api_key).ask, questions)
