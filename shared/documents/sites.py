"""Telling web sources apart, and how far the operator trusts each."""

from collections.abc import Mapping
from urllib.parse import urlsplit

_SECOND_LEVELS = frozenset({"ac", "co", "com", "edu", "go", "gov", "ne", "net", "or", "org"})


def site_of(url: str) -> str:
    """The owner's domain: en.example.co.uk and www.example.co.uk are one source."""
    labels = _host(url).split(".")
    if labels[-1].isdigit():
        return ".".join(labels)
    under_country = len(labels) > 2 and len(labels[-1]) == 2 and labels[-2] in _SECOND_LEVELS
    return ".".join(labels[-3 if under_country else -2 :])


def trust_of(url: str, weights: Mapping[str, float]) -> float:
    """The weight of the longest matching domain, else of `*`, else 1."""
    labels = _host(url).split(".")
    domains = [*(".".join(labels[i:]) for i in range(len(labels))), "*"]
    return next((weights[domain] for domain in domains if domain in weights), 1.0)


def _host(url: str) -> str:
    try:
        return (urlsplit(url).hostname or "").rstrip(".")
    except ValueError:
        return ""
