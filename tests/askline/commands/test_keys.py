import json

import pytest

from askline.settings import Settings
from askline.stack import sockets
from services.gateway.access.keyring import Keyring
from shared.contracts.errors import InputError, UnauthorizedError


def test_a_key_is_shown_once_and_stored_as_a_digest(askline, home):
    secret = askline("keys", "add", "shop", "-c", "manuals", "--rate-limit", 5).stdout.strip()
    assert secret not in (home / "keys.json").read_text()
    assert (home / "keys.json").stat().st_mode & 0o077 == 0
    assert Keyring(Settings()).identify(secret).name == "shop"
    assert json.loads(askline("keys", "list", "--json").stdout)["keys"] == [
        {"name": "shop", "scopes": ["ask"], "collections": ["manuals"], "rate_limit": 5}
    ]
    assert "There is a key named" in askline("keys", "add", "shop", status=2).stderr
    assert "'ask' or 'ingest'" in askline("keys", "add", "b", "--scope", "all", status=2).stderr


def test_revoking_the_last_key_does_not_open_the_gateway(askline):
    askline("keys", "add", "only")
    askline("keys", "revoke", "only")
    with pytest.raises(UnauthorizedError):
        Keyring(Settings()).identify(None)


def test_listening_beyond_loopback_takes_keys_or_consent(home, monkeypatch):
    monkeypatch.setattr(sockets, "listen", lambda host, port: host)
    with pytest.raises(InputError, match="--allow-anonymous"):
        sockets.listen_for_gateway(Settings(host="0.0.0.0"))
    for consent in ({"allow_anonymous": True}, {"api_keys": "k" * 16}):
        assert sockets.listen_for_gateway(Settings(host="0.0.0.0", **consent)) == "0.0.0.0"


def test_only_a_file_with_a_filter_has_the_format_that_the_release_refuses(askline, home):
    def stored():
        return json.loads((home / "keys.json").read_text())

    askline("keys", "add", "all")
    assert (stored()["format"], "filter" in stored()["keys"][0]) == (1, False)
    secret = askline("keys", "create", "red", "--filter", "team=red").stdout.strip()
    assert (stored()["format"], Keyring(Settings()).identify(secret).filter) == (2, {"team": "red"})
    assert 'only {"team": "red"}' in askline("keys", "list").stdout
    assert "every document" in askline("keys", "add", "b", "--filter", "{}", status=2).stderr
    askline("keys", "revoke", "red")
    assert stored()["format"] == 1
