"""Telling web sources apart, and how far the operator trusts each."""

from collections.abc import Mapping
from functools import cache
from urllib.parse import urlsplit

from publicsuffixlist import PublicSuffixList


def site_of(url: str) -> str:
    """The owner's domain: en.example.co.uk and www.example.co.uk are one source.

    By the Public Suffix List, ana.github.io and bo.github.io are two.
    """
    host = _host(url)
    is_address = host.rpartition(".")[2].isdigit() or ":" in host
    return host if is_address else _suffixes().privatesuffix(host) or host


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


@cache
def _suffixes() -> PublicSuffixList:
    """The copy that ships in the package. It is never fetched."""
    return PublicSuffixList()
