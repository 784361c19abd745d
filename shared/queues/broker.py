"""Connections to Redis: plain, over TLS, on a socket, or to the master that Sentinels name."""

from typing import Any
from urllib.parse import SplitResult, urlsplit

import redis
import redis.asyncio
from redis.asyncio.retry import Retry as AsyncRetry
from redis.backoff import NoBackoff
from redis.connection import parse_url
from redis.retry import Retry

from shared.contracts.errors import InputError, UnavailableError
from shared.queues.settings import BrokerSettings

TIMEOUTS: dict[str, Any] = {"socket_timeout": 5, "socket_connect_timeout": 2}
_SENTINEL_PORT = 26379
_ASYNC_CONNECTIONS = 32


class Broker:
    """Where the broker is, and how to log in to it."""

    def __init__(self, url: str, settings: BrokerSettings) -> None:
        self.url = url
        self.addresses: list[SplitResult] = [urlsplit(part) for part in url.split(";")]
        self.has_sentinels = url.startswith("sentinel://")
        self.master = settings.sentinel_master
        self.sentinel_login = {**TIMEOUTS, "password": settings.sentinel_password}
        try:
            first = url.split(";")[0].replace("sentinel://", "redis://")
            self.options: dict[str, Any] = parse_url(first)  # type: ignore[no-untyped-call]
            self._sentinels = [(a.hostname, a.port or _SENTINEL_PORT) for a in self.addresses]
        except ValueError:
            raise InputError(
                "ASKLINE_BROKER_URL is not a Redis URL. Percent-encode / ; ? and # in a password."
            ) from None

    def client(self) -> redis.Redis:
        """It connects when first used, and again whenever it has to."""
        common = {"decode_responses": True, "retry": Retry(NoBackoff(), 1), **TIMEOUTS}
        if self.has_sentinels:
            client: redis.Redis = self._master(redis.Sentinel, common)
            return client
        return redis.Redis.from_url(self.url, **common)

    def connect(self) -> redis.Redis:
        """A client that has reached the broker."""
        client = self.client()
        try:
            client.ping()
        except (redis.RedisError, OSError, TypeError) as error:
            raise self.unreachable(error) from None
        return client

    def async_client(self) -> redis.asyncio.Redis:
        """A client whose callers wait for a free connection, however many they are."""
        common = {"decode_responses": True, "retry": AsyncRetry(NoBackoff(), 1), **TIMEOUTS}
        if self.has_sentinels:
            # This pool cannot wait, so it may grow with the requests that are under way.
            unbounded = common | {"max_connections": 2**16}
            client: redis.asyncio.Redis = self._master(redis.asyncio.Sentinel, unbounded)
            return client
        pool = redis.asyncio.BlockingConnectionPool.from_url(
            self.url, max_connections=_ASYNC_CONNECTIONS, timeout=5, **common
        )
        return redis.asyncio.Redis.from_pool(pool)

    def unreachable(self, cause: Exception) -> UnavailableError:
        places = (f"{a.scheme}://{a.netloc.rpartition('@')[2]}{a.path}" for a in self.addresses)
        reason = "no Sentinel names a master" if "No master found" in str(cause) else str(cause)
        is_full = "MISCONF" in reason
        remedy = (
            "Make room on its disk"
            if is_full
            else "Start Redis there, or correct ASKLINE_BROKER_URL"
        )
        return UnavailableError(
            f"Cannot reach the broker at {';'.join(places)}: {reason.rstrip('.')}. {remedy}."
        )

    def _master(self, manager: Any, common: dict[str, Any]) -> Any:
        login = {k: v for k, v in self.options.items() if k not in ("host", "port")}
        # Without this, each Sentinel that is down would be tried several times over.
        asking = self.sentinel_login | {"retry": common["retry"]}
        sentinels = manager(self._sentinels, sentinel_kwargs=asking, **login, **common)
        return sentinels.master_for(self.master)
