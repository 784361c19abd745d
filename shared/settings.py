"""The settings that several services read. `askline/settings.py` fills them from the environment.

The docstring below each field is its entry in docs/reference/settings.md.
"""

import re
from pathlib import Path
from typing import Annotated, Self

from pydantic import AfterValidator, Field, HttpUrl, ValidationInfo, field_validator

from shared.contracts.records import Frozen


def _http_url(url: str) -> str:
    if url:
        HttpUrl(url)
    return url


def _database_url(url: str) -> str:
    scheme, _, rest = url.partition("://")
    if scheme not in ("postgresql", "postgres"):
        raise ValueError("write it as postgresql://USER:PASSWORD@HOST:5432/DATABASE")
    # Otherwise a piece of the password would be taken for the host, and be shown in an error.
    authority, _, path = rest.partition("/")
    if authority.count("@") > 1 or "@" in path.partition("?")[0]:
        raise ValueError("write @ as %40 and / as %2F in its user and password")
    return url


AbsolutePath = Annotated[Path, AfterValidator(lambda path: path.expanduser().absolute())]
HttpAddress = Annotated[str, AfterValidator(_http_url)]
DatabaseUrl = Annotated[str, AfterValidator(_database_url)]


class DataSettings(Frozen, frozen=True):
    """Where the collections are: in the data folder, unless there is a database."""

    home: AbsolutePath = Field(Path("~/.askline"), validate_default=True)
    """The data folder."""
    database_url: DatabaseUrl | None = Field(None, repr=False)
    """Keep collections, keys and feedback in this PostgreSQL database, not in the data folder."""
    database_replica_url: DatabaseUrl | None = Field(None, repr=False)
    """The database's streaming replicas, from which `collection_retrieval` reads."""

    @field_validator("database_replica_url")
    @classmethod
    def _needs_a_primary(cls, url: str | None, info: ValidationInfo) -> str | None:
        if url and not info.data.get("database_url", "is invalid itself"):
            raise ValueError("set ASKLINE_DATABASE_URL too, to the replicas' primary")
        return url

    @property
    def place(self) -> str:
        """For messages."""
        return "the database" if self.database_url else str(self.home)

    def in_folder(self, home: Path) -> Self:
        """For scratch collections, which must never land in the user's database."""
        return self.but(home=home, database_url=None, database_replica_url=None)


class RankerSettings(Frozen, frozen=True):
    ranker: AbsolutePath | None = None
    """Your own rankings: the folder that `askline train ranker` wrote."""


class PassageSettings(Frozen, frozen=True):
    passages: int = Field(6, ge=1, le=100)
    """The most passages that are read for one question."""


class RuleSettings(Frozen, frozen=True):
    rules: AbsolutePath | None = None
    """Your own QPLM rules: a folder with `written.rules`, `learned.rules` or `nouns.txt`."""


class ProviderSettings(Frozen, frozen=True):
    """The web's search providers. Without one, the web is off."""

    mediawiki_url: HttpAddress | None = None
    """The `api.php` of a wiki to search."""
    searxng_url: HttpAddress | None = None
    """The address of a SearXNG instance to search."""
    brave_key: str | None = Field(None, repr=False, pattern=r"^[!-~]+$")
    """A key for the Brave Search API."""

    @property
    def has_web(self) -> bool:
        return bool(self.mediawiki_url or self.searxng_url or self.brave_key)


class TrustSettings(Frozen, frozen=True):
    web_trust: str = ""
    """Weights for sites, such as `example.org=2,spam.example=0`. Others have 1."""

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
