"""Why a search or a download failed."""


class WebError(Exception):
    """Becomes a warning. The message never holds a key or the question."""


class HostError(WebError):
    """The host is down, slow or throttling, which counts towards opening its circuit."""


class ThrottledError(HostError):
    """The host has asked for a pause of `seconds`."""

    def __init__(self, message: str, seconds: float) -> None:
        super().__init__(message)
        self.seconds = seconds


class IncompleteError(WebError):
    """A search found nothing, and some of its engines did not respond. The provider is up.

    `is_new` says that an engine failed just now, as opposed to all being suspended already.
    """

    def __init__(self, message: str, is_new: bool) -> None:
        super().__init__(message)
        self.is_new = is_new


class StateError(WebError):
    """The state that replicas share cannot be changed just now."""


class NotPublicError(WebError):
    """`addresses` are those of the host that the guard refused."""

    def __init__(self, addresses: list[str]) -> None:
        super().__init__("its address is not public (see ASKLINE_WEB_ALLOW)")
        self.addresses = addresses


class DisallowedError(WebError):
    """The site's robots.txt forbids the request."""


class OversizedError(WebError):
    """The body is over the limit on size."""
