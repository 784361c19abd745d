"""Every `ASKLINE_*` setting. Only this module reads them from the environment."""

import os
import re
from difflib import get_close_matches
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, HttpUrl, ValidationError, ValidationInfo, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from shared.contracts.errors import InputError, describe_invalid

PREFIX = "ASKLINE_"

BiographyClassifier = Literal["blend", "svm", "rules"]


class Settings(BaseSettings):
    """docs/settings.md describes each one."""

    model_config = SettingsConfigDict(env_prefix=PREFIX, env_ignore_empty=True, frozen=True)

    home: Path = Field(Path("~/.askline"), validate_default=True)
    broker_url: str | None = Field(None, repr=False)
    sentinel_master: str = "mymaster"
    sentinel_password: str | None = Field(None, repr=False)
    host: str = "127.0.0.1"
    port: int = Field(8000, ge=0, le=65535)
    metrics_port: int | None = Field(None, ge=1, le=65535)
    follow: bool = False
    drain_seconds: int = Field(30, ge=0)
    stage_seconds: int = Field(60, ge=1)

    log_level: Literal["debug", "info", "warning", "error"] = "info"
    log_format: Literal["json", "text"] | None = None
    log_questions: bool = False
    otlp_endpoint: str | None = None

    api_key: str | None = Field(None, repr=False, pattern=r"^[!-~]+$")
    api_keys: str = Field("", repr=False)
    keys_file: Path | None = None
    rate_limit: float | None = Field(None, gt=0, le=1_000_000)
    allow_anonymous: bool = False
    allowed_hosts: str = ""

    timeout_ms: int = Field(30_000, ge=1)
    record_seconds: int = Field(3600, ge=1)
    cache_seconds: int = Field(600, ge=0)
    cache_entries: int = Field(10_000, ge=1)
    overload: Literal["refuse", "fast"] = "refuse"
    max_backlog: int = Field(10_000, ge=1)
    max_batch_questions: int = Field(10_000, ge=1, le=100_000)
    max_batch_backlog: int = Field(100_000, ge=1)
    max_body_bytes: int = Field(32_000_000, ge=1)
    # In base 64, this has to fit in one Redis string.
    max_upload_bytes: int = Field(100_000_000, ge=1, le=350_000_000)

    min_confidence: float | None = Field(None, ge=0, le=1)
    definition_characters: int = Field(1000, ge=1)
    passages: int = Field(6, ge=1, le=100)
    duplicate_similarity: float = Field(0.85, gt=0, le=1)
    annotation_budget_ms: int = Field(500, ge=0)
    classifier: Literal["linear", "trie"] = "linear"
    biography_classifier: BiographyClassifier | Literal["none"] = "blend"

    mediawiki_url: str | None = None
    searxng_url: str | None = None
    brave_key: str | None = Field(None, repr=False, pattern=r"^[!-~]+$")
    brave_url: str = "https://api.search.brave.com/res/v1/web/search"
    web_contact: str = Field("", pattern=r"^[ -~]*$")
    web_allow: str = ""
    web_trust: str = ""
    web_seconds: float = Field(8, gt=0, le=50)
    web_requests_per_second: float = Field(3, gt=0, le=10_000)
    web_cache_seconds: int = Field(3600, ge=0)

    reader: Path | None = None
    answer_type_model: Path | None = None
    ranker: Path | None = None
    rules: Path | None = None
    fast_model: Path | None = None
    biography_model: Path | None = None
    definition_model: Path | None = None
    wordnet: Path | None = None

    @field_validator(
        "home",
        "keys_file",
        "reader",
        "answer_type_model",
        "ranker",
        "rules",
        "fast_model",
        "biography_model",
        "definition_model",
        "wordnet",
    )
    @classmethod
    def _absolute(cls, path: Path | None) -> Path | None:
        return path.expanduser().absolute() if path else None

    @field_validator("broker_url")
    @classmethod
    def _redis_url(cls, url: str | None) -> str | None:
        if url and not url.startswith(("redis://", "rediss://", "unix://", "sentinel://")):
            raise ValueError("must start with redis://, rediss://, unix:// or sentinel://")
        return url

    @field_validator("api_keys")
    @classmethod
    def _long_keys(cls, keys: str) -> str:
        if not all(re.fullmatch(r"[!-~]{16,}", key) for key in split_list(keys)):
            raise ValueError("each key needs 16 or more ASCII characters; separate keys by commas")
        return keys

    @field_validator("mediawiki_url", "searxng_url", "brave_url", "otlp_endpoint")
    @classmethod
    def _http_url(cls, url: str | None) -> str | None:
        if url:
            HttpUrl(url)
        return url

    @field_validator("web_contact")
    @classmethod
    def _contact_for_wikis(cls, contact: str, given: ValidationInfo) -> str:
        if given.data.get("mediawiki_url") and not contact:
            raise ValueError("a wiki needs an e-mail address or URL at which to reach you")
        return contact

    @field_validator("web_allow", "web_trust")
    @classmethod
    def _list(cls, text: str, given: ValidationInfo) -> str:
        (_networks if given.field_name == "web_allow" else _weights)(text)
        return text

    @property
    def has_web(self) -> bool:
        return bool(self.mediawiki_url or self.searxng_url or self.brave_key)

    @property
    def allowed_networks(self) -> list[IPv4Network | IPv6Network]:
        return _networks(self.web_allow)

    @property
    def trust(self) -> dict[str, float]:
        return _weights(self.web_trust)

    def environment(self) -> dict[str, str]:
        """The environment in which a child process has these same settings."""
        values = self.model_dump(mode="json", exclude_none=True)
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(PREFIX)}
        return inherited | {PREFIX + name.upper(): str(value) for name, value in values.items()}


def split_list(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _networks(text: str) -> list[IPv4Network | IPv6Network]:
    return [ip_network(part, strict=False) for part in split_list(text)]


def _weights(text: str) -> dict[str, float]:
    pairs = [part.partition("=")[::2] for part in split_list(text.lower())]
    if not all(domain and re.fullmatch(r"\d+\.?\d*|\.\d+", weight) for domain, weight in pairs):
        raise ValueError("write domain=weight pairs, such as example.org=2,spam.example=0")
    return {domain: float(weight) for domain, weight in pairs}


def load_settings(**flags: Any) -> Settings:
    """Read the environment. Flags that are not None win over it."""
    known = [PREFIX + name.upper() for name in Settings.model_fields]
    for name in os.environ:
        if name.startswith(PREFIX) and name not in known:
            close = get_close_matches(name, known, n=1, cutoff=0.8)
            remedy = f"Did you mean {close[0]}?" if close else "See docs/settings.md."
            raise InputError(f"{name} is not a setting. {remedy}")
    try:
        return Settings(**{name: value for name, value in flags.items() if value is not None})
    except ValidationError as error:
        problems = [{**p, "loc": [PREFIX + str(p["loc"][0]).upper()]} for p in error.errors()]
        raise InputError(describe_invalid(problems)) from None
