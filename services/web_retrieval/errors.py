"""Why something on the web could not be had."""


class WebError(Exception):
    """Becomes a warning. The message never holds a key or the question."""


class HostError(WebError):
    """The host is down, slow or throttling, which counts towards opening its circuit."""
