"""The settings that several services read. `askline/settings.py` fills them from the environment.

docs/settings.md describes each one.
"""

import re
from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, Field, HttpUrl, field_validator

from shared.contracts.records import Frozen


def _http_url(url: str) -> str:
    if url:
        HttpUrl(url)
    return url


AbsolutePath = Annotated[Path, AfterValidator(lambda path: path.expanduser().absolute())]
HttpAddress = Annotated[str, AfterValidator(_http_url)]


class DataSettings(Frozen, frozen=True):
    """Where the collections are."""

    home: AbsolutePath = Field(Path("~/.askline"), validate_default=True)


class RankerSettings(Frozen, frozen=True):
    ranker: AbsolutePath | None = None


class PassageSettings(Frozen, frozen=True):
    passages: int = Field(6, ge=1, le=100)


class RuleSettings(Frozen, frozen=True):
    rules: AbsolutePath | None = None


class ProviderSettings(Frozen, frozen=True):
    """The web's search providers. Without one, the web is off."""

    mediawiki_url: HttpAddress | None = None
    searxng_url: HttpAddress | None = None
    brave_key: str | None = Field(None, repr=False, pattern=r"^[!-~]+$")

    @property
    def has_web(self) -> bool:
        return bool(self.mediawiki_url or self.searxng_url or self.brave_key)


class TrustSettings(Frozen, frozen=True):
    web_trust: str = ""

    @field_validator("web_trust")
    @classmethod
    def _check_trust(cls, text: str) -> str:
        _weights(text)
        return text

    @property
    def trust(self) -> dict[str, float]:
        return _weights(self.web_trust)


def split_list(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _weights(text: str) -> dict[str, float]:
    pairs = [part.partition("=")[::2] for part in split_list(text.lower())]
    if not all(domain and re.fullmatch(r"\d+\.?\d*|\.\d+", weight) for domain, weight in pairs):
        raise ValueError("write domain=weight pairs, such as example.org=2,spam.example=0")
    return {domain: float(weight) for domain, weight in pairs}
