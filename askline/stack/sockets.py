"""The ports that services listen on."""

import socket
from http.client import HTTPConnection, HTTPException
from ipaddress import ip_address

from askline.settings import Settings
from services.gateway.access.keyring import Keyring
from shared.contracts.errors import InputError


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        cause = (error.strerror or str(error)).partition(" (")[0]
        raise InputError(
            f"Cannot listen on {host}, port {port}: {cause}. Choose another port or host."
        ) from None


def listen_for_gateway(settings: Settings, inherited: int | None = None) -> socket.socket:
    if not (Keyring(settings).required or settings.allow_anonymous or _is_loopback(settings.host)):
        raise InputError(
            f"Listening on {settings.host} would let anyone on the network read and change the "
            "documents. Make a key with `askline keys add`, set ASKLINE_API_KEYS, "
            "or give --allow-anonymous."
        )
    return socket.socket(fileno=inherited) if inherited else listen(settings.host, settings.port)


def address_of(listener: socket.socket) -> str:
    """A URL that reaches the listener from this machine."""
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def is_ready(url: str) -> bool:
    connection = HTTPConnection(url.removeprefix("http://"), timeout=1)
    try:
        connection.request("GET", "/readyz")
        return connection.getresponse().status == 200
    except (OSError, HTTPException):
        return False
    finally:
        connection.close()


def _is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
