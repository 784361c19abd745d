"""What a call can raise. Each message gives the cause."""


class AsklineError(Exception):
    """`status` is HTTP's, if there was a reply. `job_id` is set if an accepted job failed."""

    def __init__(
        self,
        detail: str,
        status: int | None = None,
        job_id: str | None = None,
        retry_after: float | None = None,
    ) -> None:
        super().__init__(detail)
        self.detail, self.status = detail, status
        self.job_id, self.retry_after = job_id, retry_after


class InvalidRequestError(AsklineError):
    """The request is wrong: an empty question, say, or an unknown field in a filter."""


class TooLargeError(InvalidRequestError):
    """The body, the upload or the batch is over the gateway's limit."""


class UnauthorizedError(AsklineError):
    """The API key is missing or wrong."""


class ForbiddenError(AsklineError):
    """The API key may not do this."""


class NotFoundError(AsklineError):
    """There is no such collection, document, job or batch."""


class ConflictError(AsklineError):
    """Feedback was given on a job that is pending, or that failed."""


class UnavailableError(AsklineError):
    """The stack is overloaded, or a part of it is down. The same call may work later."""


class RateLimitedError(UnavailableError):
    """The key's rate limit outlasted the client's patience."""


class TimedOutError(UnavailableError):
    """The question's deadline passed."""


class UnreachableError(UnavailableError):
    """No reply came. If the call was a write, it may still have been carried out."""


class UnexpectedReplyError(UnavailableError):
    """Something replied, and not as a gateway does: a proxy, or another server."""


BY_STATUS: dict[int, type[AsklineError]] = {
    400: InvalidRequestError,
    401: UnauthorizedError,
    403: ForbiddenError,
    404: NotFoundError,
    409: ConflictError,
    413: TooLargeError,
    415: InvalidRequestError,
    422: InvalidRequestError,
    429: RateLimitedError,
    503: UnavailableError,
    504: TimedOutError,
}
