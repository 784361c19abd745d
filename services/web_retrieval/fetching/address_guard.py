"""Which addresses may be fetched from."""

import asyncio
import socket
from collections.abc import Awaitable, Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address, ip_network

from services.web_retrieval.errors import HostError, NotPublicError

Resolver = Callable[[str], Awaitable[list[str]]]

# Prefixes that carry an IPv4 address in their last 32 bits: mapped, compatible and NAT64.
_CARRY_IPV4 = tuple(map(ip_network, ("::ffff:0:0/96", "::/96", "64:ff9b::/96")))
# Not the event loop's own pool, which would keep a question waiting for a stuck look-up.
_LOOKUPS = ThreadPoolExecutor(16)


async def system_resolver(host: str) -> list[str]:
    found = await asyncio.wrap_future(
        _LOOKUPS.submit(socket.getaddrinfo, host, None, type=socket.SOCK_STREAM)
    )
    return list(dict.fromkeys(str(entry[4][0]) for entry in found))


class Guard:
    """The caller connects to an address that this returns, so a second look-up cannot differ."""

    def __init__(
        self, allowed: Sequence[IPv4Network | IPv6Network], resolve: Resolver = system_resolver
    ) -> None:
        self._allowed = allowed
        self._resolve = resolve

    async def addresses(self, host: str, trusted: bool = False) -> list[str]:
        """`trusted` is for a provider's own address, which the operator chose."""
        try:
            found = await self._resolve(host)
        except (OSError, UnicodeError):
            raise HostError("its name does not resolve") from None
        if not trusted and (refused := [a for a in found if not self.permits(ip_address(a))]):
            raise NotPublicError(refused)
        return found

    def permits(self, address: IPv4Address | IPv6Address) -> bool:
        return any(address in network for network in self._allowed) or _is_public(address)


def _is_public(address: IPv4Address | IPv6Address) -> bool:
    if isinstance(address, IPv6Address):
        if any(address in prefix for prefix in _CARRY_IPV4):
            return _is_public(IPv4Address(int(address) & 0xFFFFFFFF))
        if address.sixtofour or address.teredo or address.is_site_local:
            return False
    # Older Pythons call most of 192.0.0.0/24, which is for protocol use, global.
    special = address.is_multicast or address.is_reserved or address in ip_network("192.0.0.0/24")
    return address.is_global and not special
