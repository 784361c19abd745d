import time
from ipaddress import ip_network

import pytest

from services.web_retrieval.fetching.address_guard import Guard
from services.web_retrieval.fetching.state import LocalState
from services.web_retrieval.fetching.transport import Transport


@pytest.fixture
def resolver():
    """No real name is ever looked up: `.test` names are the test's own server, unless set here."""

    async def resolve(host):
        resolve.asked.append(host)
        if host in resolve.names:
            return resolve.names[host]
        if host.endswith(".test") or host == "127.0.0.1":
            return ["127.0.0.1"]
        raise OSError(host)

    resolve.names, resolve.asked = {}, []
    return resolve


@pytest.fixture
def guard(resolver):
    return Guard([ip_network("127.0.0.1")], resolver)


@pytest.fixture
def transport(guard):
    state = LocalState()

    def make(seconds=20, guard=guard, rate=1000):
        return Transport(
            guard, state, "Askline/test (ops@example.org)", rate, time.time() + seconds
        )

    return make
