"""API keys: what each may do, and the file that holds their digests."""

import fcntl
import hashlib
import hmac
import logging
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, Field, ValidationError

from services.gateway.settings import GatewaySettings
from shared.contracts.collections import CollectionName
from shared.contracts.errors import ForbiddenError, InputError, UnauthorizedError, describe_invalid
from shared.contracts.filters import MetadataFilter
from shared.settings import split_list
from shared.whole_files import write_whole

log = logging.getLogger(__name__)

Scope = Literal["ask", "ingest"]
RELOAD_SECONDS = 1


class Key(BaseModel, frozen=True):
    """`digest` is the SHA-256 of the secret. Without `collections`, the key is for all of them.

    With a `filter`, no document outside it exists for this key.
    """

    name: str = Field(pattern=r"^[A-Za-z0-9_.@-]{1,64}$")
    digest: str = Field(pattern=r"^[0-9a-f]*$", repr=False)
    scopes: tuple[Scope, ...] = ("ask", "ingest")
    collections: tuple[CollectionName, ...] = ()
    rate_limit: float | None = Field(None, gt=0, le=1_000_000)
    filter: MetadataFilter = Field({}, exclude_if=lambda given: not given)

    @property
    def owner(self) -> str:
        """What its jobs are filed under. A new key of the same name does not inherit them."""
        return self.digest[:24]

    def sees(self, collection: str) -> bool:
        return not self.collections or collection in self.collections

    def require(self, scope: Scope | None, collection: str | None = None) -> None:
        if scope and scope not in self.scopes:
            raise ForbiddenError(f"The key {self.name!r} does not have the scope `{scope}`.")
        if collection and not self.sees(collection):
            raise ForbiddenError(f"The key {self.name!r} is not for the collection {collection!r}.")


ANONYMOUS = Key(name="anonymous", digest="")


class KeysFile(BaseModel):
    """Format 2 is for a file with a filter, which a version that knows only 1 would ignore."""

    format: Literal[1, 2] = 1
    keys: list[Key] = []

    @classmethod
    def of(cls, keys: list[Key]) -> "KeysFile":
        return cls(format=2 if any(key.filter for key in keys) else 1, keys=keys)

    @classmethod
    def read(cls, path: Path) -> "KeysFile":
        try:
            return cls.model_validate_json(path.read_bytes())
        except FileNotFoundError:
            return cls()
        except ValidationError as error:
            raise InputError(f"{path} is damaged: {describe_invalid(error.errors())}.") from None


def keys_path(settings: GatewaySettings) -> Path:
    return settings.keys_file or settings.home / "keys.json"


def new_secret() -> str:
    return f"ask_{secrets.token_urlsafe(32)}"


def digest_of(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


@contextmanager
def editing_keys(path: Path) -> Iterator[list[Key]]:
    """The list is written back, whole or not at all, on leaving."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield (keys := KeysFile.read(path).keys)
        write_whole(path, KeysFile.of(keys).model_dump_json(indent=2) + "\n", private=True)


class Keyring:
    """Follows the keys file, and the database if there is one.

    Once there have been keys, a key is required even after the last one is revoked.
    """

    def __init__(self, settings: GatewaySettings) -> None:
        self._path = keys_path(settings)
        self._fixed = [
            Key(name=f"env-{number}", digest=digest_of(secret))
            for number, secret in enumerate(split_list(settings.api_keys), 1)
        ]
        if settings.keys_file and not self._path.exists():
            raise InputError(f"ASKLINE_KEYS_FILE: {self._path} does not exist.")
        self._required = bool(self._fixed)
        self._followed = None
        if settings.database_url:
            from services.gateway.access.database_keys import FollowedKeys

            self._followed = FollowedKeys(settings.database_url)
        self._load()

    @property
    def required(self) -> bool:
        if time.monotonic() > self._loaded_at + RELOAD_SECONDS:
            try:
                self._load()
            except (InputError, OSError) as error:
                log.error("keeping the keys as they were: %s", error)
        return self._required or bool(self._followed and self._followed.latest.name)

    def identify(self, secret: str | None) -> Key:
        if not self.required:
            return ANONYMOUS
        if not secret:
            raise UnauthorizedError(
                "This gateway needs an API key. Send it as `Authorization: Bearer KEY`, "
                "or set ASKLINE_API_KEY for the command line."
            )
        digest = digest_of(secret)
        known = [*self._keys, *(self._followed.latest.keys if self._followed else ())]
        # Every key is compared, so that the time taken does not show which one matched.
        if matching := [key for key in known if hmac.compare_digest(key.digest, digest)]:
            return matching[0]
        raise UnauthorizedError("The API key is not known here. It may have been revoked.")

    def _load(self) -> None:
        self._loaded_at = time.monotonic()
        self._required |= self._path.exists()
        self._keys = self._fixed + KeysFile.read(self._path).keys
