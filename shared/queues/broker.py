"""Connections to Redis: plain, over TLS, on a socket, or to the master that Sentinels name."""

import logging
import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import SplitResult, urlsplit

import redis
import redis.asyncio
from redis.asyncio.retry import Retry as AsyncRetry
from redis.backoff import NoBackoff
from redis.connection import parse_url
from redis.retry import Retry

from shared.contracts.errors import InputError, UnavailableError
from shared.queues.failover import Failovers
from shared.queues.settings import BrokerSettings

log = logging.getLogger(__name__)

TIMEOUTS: dict[str, Any] = {"socket_timeout": 5, "socket_connect_timeout": 2}
_SENTINEL_PORT = 26379
_ASYNC_CONNECTIONS = 32


class Broker:
    """Where the broker is, and how to log in to it. Errors call the URL by its `origin`."""

    def __init__(
        self, url: str, settings: BrokerSettings, origin: str = "ASKLINE_BROKER_URL"
    ) -> None:
        self.url = url
        self._origin = origin
        self.has_sentinels = url.startswith(("sentinel://", "sentinels://"))
        self.has_tls = url.startswith(("rediss://", "sentinels://"))
        self.master = settings.sentinel_master
        self.failovers = Failovers()
        try:
            self.addresses: list[SplitResult] = [urlsplit(part) for part in url.split(";")]
            first = re.sub("^sentinels?://", "redis://", url.split(";")[0])
            self.options: dict[str, Any] = parse_url(first)  # type: ignore[no-untyped-call]
            self._sentinels = [(a.hostname, a.port or _SENTINEL_PORT) for a in self.addresses]
        except ValueError:
            raise InputError(
                f"{origin} is not a Redis URL. Percent-encode a password's punctuation."
            ) from None
        self.tls = {name: value for name, value in self.options.items() if name.startswith("ssl_")}
        self._secured = {"ssl": True, **self.tls} if self.has_tls else {}
        self.sentinel_login = {**TIMEOUTS, **self._secured, "password": settings.sentinel_password}

    def client(self) -> redis.Redis:
        """It connects when first used, and again whenever it has to."""
        common = {"decode_responses": True, "retry": Retry(NoBackoff(), 1), **TIMEOUTS}
        if self.has_sentinels:
            client: redis.Redis = self._master(redis.Sentinel, common)
            return client
        pool = redis.ConnectionPool.from_url(self.url, **common)
        pool.connection_class = self.failovers.aware(pool.connection_class)
        return redis.Redis.from_pool(pool)

    def connect(self) -> redis.Redis:
        """A client that has reached the broker, and found it to be of a kind that will do."""
        client = self.client()
        try:
            client.ping()
            server: Any = client.execute_command("HELLO")  # type: ignore[no-untyped-call]
        except (redis.RedisError, OSError, TypeError) as error:
            raise self.unreachable(error) from None
        _require_usable(server, self._origin)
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
        pool.connection_class = self.failovers.async_aware(pool.connection_class)
        return redis.asyncio.Redis.from_pool(pool)

    def unreachable(self, cause: Exception) -> UnavailableError:
        places = (f"{a.scheme}://{a.netloc.rpartition('@')[2]}{a.path}" for a in self.addresses)
        reason = str(cause)
        if "No master found" in reason:
            # redis-py's own message has every detail of each Sentinel's connection.
            reason = "no Sentinel names a master"
            reason += ", or has a trusted certificate" if self.has_tls else ""
        remedy = f"Start Redis there, or correct {self._origin}"
        if "MISCONF" in reason:
            remedy = "Make room on its disk"
        return UnavailableError(
            f"Cannot reach the broker at {';'.join(places)}: {reason.rstrip('.')}. {remedy}."
        )

    def _master(self, manager: Any, common: dict[str, Any]) -> Any:
        login = {k: v for k, v in self.options.items() if k not in ("host", "port")} | self._secured
        # Without this, each Sentinel that is down would be tried several times over.
        asking = self.sentinel_login | {"retry": common["retry"]}
        sentinels = manager(self._sentinels, sentinel_kwargs=asking, **login, **common)
        return sentinels.master_for(self.master)


def _require_usable(greeting: Any, origin: str) -> None:
    """`greeting` is the reply to HELLO, which no ACL withholds. In RESP2 it is a flat list."""
    flat = isinstance(greeting, list)
    server = dict(zip(greeting[::2], greeting[1::2], strict=True)) if flat else greeting
    if server["mode"] == "cluster":
        raise InputError(
            f"{origin} names a Redis Cluster, on which neither Celery nor a job's record "
            "can work. Name a Redis with cluster mode off. To use several, see ASKLINE_CELLS."
        )
    if server["mode"] == "sentinel":
        raise InputError(f"{origin} names a Sentinel. Begin it with sentinel:// instead.")
    if int(server["version"].partition(".")[0]) < 7:
        raise InputError(
            f"The broker is Redis {server['version']}. Askline needs Redis 7 or later, or Valkey."
        )


def connect_cells(brokers: Mapping[str, Broker]) -> dict[str, redis.Redis]:
    """A client for each cell that can be reached. Raises if none can."""
    clients, errors = {}, []
    for name, broker in brokers.items():
        try:
            clients[name] = broker.connect()
        except UnavailableError as error:
            errors.append(error)
            if len(brokers) > 1:
                log.warning("the cell %s is away. %s", name, error)
    if not clients:
        raise errors[0]
    return clients
