import hashlib
import json

import pytest

from askline import cli
from askline.local.sites import fetcher, sitemaps
from tests.files import stored_in


@pytest.fixture
def ingest(askline, site, home, monkeypatch):
    """Ingests a path of the test's site, and gives the report. `site.requests` has this run's."""
    monkeypatch.setenv("ASKLINE_WEB_ALLOW", "127.0.0.1")
    monkeypatch.setenv("ASKLINE_WEB_REQUESTS_PER_SECOND", "10000")
    monkeypatch.setattr(fetcher, "RETRY_SECONDS", 0)
    # Guessing at sitemaps, and building the other commands, would take most of each run's time.
    monkeypatch.setattr(sitemaps, "OTHER_NAMES", ())
    used = [c for c in cli.app.registered_commands if c.callback.__name__ in ("ingest", "delete")]
    monkeypatch.setattr(cli.app, "registered_commands", used)
    monkeypatch.setattr(cli.app, "registered_groups", [])

    def run(*flags, path="/guide/", status=0):
        site.requests.clear()
        given = ("ingest", site.url + path, "--vectors", "later", "--json", *flags)
        ran = askline(*given, status=status)
        return json.loads(ran.stdout) | {"said": ran.stderr}

    return run


@pytest.fixture
def stored(site, home):
    """The collection's documents, by their ids less the site's address."""

    def read():
        with stored_in(home).documents() as store:
            return {document.id.removeprefix(site.url): document for document in store.all()}

    return read


@pytest.fixture
def publish(site):
    """Serves a page with an ETag. `publish.sent` lists the paths whose bodies were sent."""

    def add(path, *links, text=None, head="", body=None, headers=None):
        menu = "".join(f'<a href="{link}">Link</a>' for link in links)
        body = body or f"<head>{head}</head><nav>{menu}</nav><p>{text or f'This is {path}.'}</p>"
        tag = f'"{hashlib.sha256(repr(body).encode()).hexdigest()}"'

        def reply(request):
            if request.headers["If-None-Match"] == tag:
                return 304, {}, ""
            add.sent.append(path)
            return 200, {"ETag": tag} | (headers or {}), body

        site.routes[path] = reply

    add.sent = []
    return add
