"""Errors whose message is for the user: the cause, then the remedy."""

from collections.abc import Iterable, Mapping
from typing import Any, ClassVar


class AsklineError(Exception):
    """Shown without a traceback. `status` is the HTTP status that stands for it."""

    status: ClassVar[int] = 500


class InputError(AsklineError):
    """The request, a file or a setting is wrong."""

    status = 422


class NotFoundError(InputError):
    """The collection, document or job does not exist."""

    status = 404


class UnavailableError(AsklineError):
    """Something that Askline depends on is down or busy."""

    status = 503


class TimedOutError(UnavailableError):
    """The deadline passed first."""

    status = 504


def error_for(status: int, message: str) -> AsklineError:
    """Rebuild an error that crossed a queue or HTTP."""
    kinds = (InputError, NotFoundError, UnavailableError, TimedOutError)
    return next((kind for kind in kinds if kind.status == status), AsklineError)(message)


def describe_invalid(problems: Iterable[Mapping[str, Any]]) -> str:
    """Pydantic's findings as one line, without the rejected values."""
    described = []
    for problem in problems:
        field = ".".join(str(part) for part in problem["loc"] if part not in ("body", "path"))
        message = problem["msg"].removeprefix("Value error, ")
        described.append(f"{field}: {message}" if field else message)
    return "; ".join(described[:5])
