"""Putting users' text in a request's path and headers, where it must stay text."""

from secrets import token_hex
from string import punctuation
from urllib.parse import quote

from askline_client.errors import InvalidRequestError


def collection_path(name: str) -> str:
    return f"/v1/collections/{_one_step(name, 'collection')}"


def document_path(collection: str, document_id: str) -> str:
    return f"{collection_path(collection)}/documents/{_escaped(document_id)}"


def job_path(job_id: str) -> str:
    return f"/v1/jobs/{_one_step(job_id, 'job')}"


def batch_path(batch_id: str) -> str:
    return f"/v1/batches/{_one_step(batch_id, 'batch')}"


def once(idempotency_key: str | None) -> dict[str, str]:
    """The header by which the gateway knows all tries of a call for one."""
    # The prefix lets a busy gateway drop the job once it has delivered the answer.
    key = idempotency_key or f"askline-retry:{token_hex(16)}"
    return {"Idempotency-Key": quote(key, safe=punctuation, errors="backslashreplace")}


def _one_step(name: str, what: str) -> str:
    # The gateway unescapes a path before it picks the route, so a slash would pick another.
    if not name or "/" in name:
        raise InvalidRequestError(f"No {what} can be named {name!r}.")
    return _escaped(name)


def _escaped(text: str) -> str:
    try:
        # Points are escaped too, or an id such as ".." would be taken for part of the path.
        return quote(text, safe="").replace(".", "%2E")
    except UnicodeError:
        raise InvalidRequestError(f"{text!r} is not valid Unicode.") from None
