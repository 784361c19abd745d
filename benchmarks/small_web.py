"""A web on loopback: a SearXNG-style search over biographies, namesakes and news, in clutter."""

import json
import random
import re
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from html import escape
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

from askline.questions import QuestionRow
from services.biography_classification.training.labelled import LabelledPage
from shared.language.people.names import name_of
from shared.language.terms import words

NEWS_PAGES = 3
MENTIONING_PAGES = 3
_TEMPLATE = """<!doctype html><title>{title} | The Daily Page</title>
<header><a href=/>The Daily Page</a><nav>{links}</nav></header>
<div class=cookies>We use cookies to improve your visit. <button>Accept all</button></div>
<div class=wrap><div class=content><h1>{title}</h1>{body}</div>
<div class=sidebar><h3>Also read</h3>{teasers}</div></div>
<footer>Copyright The Daily Page. All rights reserved. {links}</footer>"""


def pages_about(
    row: QuestionRow, subject: str, corpus: Sequence[LabelledPage]
) -> list[tuple[str, str]]:
    """Titles and texts in a shuffled order: the person's pages, and what a search would mix in.

    That is others' biographies that name them, news with their name put in, and a namesake: a
    short biography of someone else, renamed.
    """
    rng = random.Random(subject)
    own = [page for page in corpus if page.id in row.document_ids]
    others = [
        page for page in corpus if page.id not in row.document_ids and page.subject != subject
    ]
    mentioning = [page for page in others if subject in page.text][:MENTIONING_PAGES]
    news = rng.sample([page for page in others if page.subject and not page.biography], NEWS_PAGES)
    namesake = rng.choice([page for page in others if page.biography and page.source == "redocred"])
    found = [(page.title, page.text) for page in own + mentioning]
    found += [_renamed(page, subject) for page in (*news, namesake)]
    rng.shuffle(found)
    return found


def _renamed(page: LabelledPage, subject: str) -> tuple[str, str]:
    old = (page.subject or page.title).partition(" (")[0].split()
    whole = rf"\b{re.escape(old[0])} (?:[A-Z][\w.]* ){{0,2}}{re.escape(old[-1])}\b"
    pattern = re.compile(rf"(?P<whole>{whole})|\b{re.escape(old[-1])}\b")

    def rename(text: str) -> str:
        return pattern.sub(
            lambda m: subject if m["whole"] or len(old) == 1 else subject.split()[-1], text
        )

    return rename(page.title), rename(page.text)


@contextmanager
def serve(
    sites: dict[str, list[tuple[str, str]]], teasers: Sequence[str], delay: float = 0.0
) -> Iterator[str]:
    """`sites` has the pages that a search for each name finds. Gives the search engine's URL.

    A search takes `delay` seconds.
    """
    numbered = [(name, *page) for name, pages in sites.items() for page in pages]

    def search(query: str, base: str) -> list[dict[str, str]]:
        asked = set(words(query))
        return [
            {"url": f"{base}/{number}", "title": title, "content": text[:200]}
            for number, (name, title, text) in enumerate(numbered)
            if asked.issuperset(name_of(name))
        ]

    def render(number: int) -> str:
        _, title, text = numbered[number]
        picks = random.Random(number).sample(teasers, 5)
        return _TEMPLATE.format(
            title=escape(title),
            links="".join(
                f"<a href=/{n}>{n}</a> " for n in ("News", "Sport", "Culture", "Sign in")
            ),
            body="".join(f"<p>{escape(part)}</p>" for part in text.split("\n\n")),
            teasers="".join(
                f"<div class=teaser><a href=/x>{escape(pick)}</a></div>" for pick in picks
            ),
        )

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            url = urlsplit(self.path)
            if url.path == "/search":
                time.sleep(delay)
                results = search(parse_qs(url.query)["q"][0], f"http://{self.headers['host']}")
                body = json.dumps({"results": results})
            else:
                body = render(int(url.path[1:])) if url.path[1:].isdigit() else ""
            with suppress(ConnectionError):
                self.send_response(200 if body else 404)
                self.end_headers()
                self.wfile.write(body.encode())

        def log_message(self, *_: object) -> None:
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
