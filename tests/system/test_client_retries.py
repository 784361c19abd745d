"""The Python client, behind a proxy that mistreats its requests on their way to a real stack."""

import asyncio
import json
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import httpx
import pytest

import askline_client as api

MILL = "When did the mill close?"
NOTE = [{"id": "note", "text": "A note."}]


def drop(reply):
    """The gateway has done the work, and the client never hears of it."""
    reply()


def refuse(status, **headers):
    headers = {"Content-Type": "application/problem+json"} | headers
    return lambda _: httpx.Response(status, headers=headers, content=b'{"detail": "Too busy."}')


def busy(seconds, status=503):
    return refuse(status, **{"Retry-After": str(seconds)})


def rewrite(change):
    def rewritten(reply):
        real = reply()
        kind = {"Content-Type": real.headers["content-type"]}
        return httpx.Response(real.status_code, headers=kind, content=change(real.text).encode())

    return rewritten


class Proxy(BaseHTTPRequestHandler):
    """Each request meets the next of the server's `faults`, if there is one left."""

    def do_GET(self):
        server = self.server
        body = self.rfile.read(int(self.headers.get("content-length", 0)))
        server.seen.append(self.headers)

        def reply():
            sent = {"content": body, "headers": self.headers.items()}
            server.replies.append(server.gateway.request(self.command, self.path, **sent))
            return server.replies[-1]

        if response := server.faults.pop(0)(reply) if server.faults else reply():
            self.send_response(response.status_code)
            for name in {"content-type", "retry-after"} & set(response.headers):
                self.send_header(name, response.headers[name])
            self.end_headers()
            self.wfile.write(response.content)

    do_POST = do_GET

    def log_message(self, *_):
        pass


@pytest.fixture
def proxy(stack):
    with ThreadingHTTPServer(("127.0.0.1", 0), Proxy) as server:
        server.gateway, server.faults, server.seen, server.replies = stack.http, [], [], []
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def client(proxy):
    with api.Client(proxy.url, patience=5) as opened:
        yield opened


def test_a_question_whose_reply_is_lost_runs_once(proxy, client):
    proxy.faults += [drop, lambda _: httpx.Response(502, text="Bad Gateway")]
    result = client.ask(MILL, cache=False)
    assert len(proxy.seen) == 3
    assert [reply.json()["id"] for reply in proxy.replies] == [result.id] * 2
    assert client.ask(MILL, cache=False).id != result.id


def test_a_batch_whose_reply_is_lost_runs_once_with_the_async_client(proxy):
    async def submit():
        async with api.AsyncClient(proxy.url) as client:
            return [await client.submit_batch([MILL], idempotency_key="é\n1") for _ in range(2)]

    proxy.faults.append(drop)
    assert asyncio.run(submit()) == [proxy.replies[0].json()["id"]] * 2


def test_a_write_that_may_have_arrived_is_not_repeated(proxy, client):
    proxy.faults.append(drop)
    with pytest.raises(api.UnreachableError):
        client.put_documents(NOTE, collection="retried")
    assert len(proxy.seen) == 1


def test_a_refused_upload_is_sent_whole_after_retry_after(proxy, client, write):
    proxy.faults.append(busy(1, 429))
    began = time.monotonic()
    client.upload(write("pier.txt", "The pier is long."), collection="retried")
    assert time.monotonic() - began >= 1
    assert client.get_document("pier.txt", collection="retried").text == "The pier is long."


@pytest.mark.parametrize(
    ("fault", "kind", "tries"),
    [
        (busy(60, 429), api.RateLimitedError, 1),
        (busy("Fri, 01 Jan 2100 00:00:00 GMT"), api.UnavailableError, 1),
        (refuse(503), api.UnavailableError, 1),
        (lambda _: None, api.UnreachableError, 3),
        (lambda _: httpx.Response(200, text="<p>Sign in</p>"), api.UnexpectedReplyError, 1),
    ],
)
def test_it_gives_up_early_when_waiting_cannot_help(proxy, client, fault, kind, tries):
    proxy.faults += [fault] * 9
    with pytest.raises(api.AsklineError) as raised:
        client.ask(MILL)
    assert (type(raised.value), len(proxy.seen)) == (kind, tries)


def test_a_gateway_that_has_answered_is_waited_for_but_not_for_ever(proxy):
    with api.Client(proxy.url, patience=1.4) as client:
        client.collection()
        proxy.faults += [lambda _: None] * 9
        with pytest.raises(api.UnreachableError, match=proxy.url):
            client.collection()
    # Pauses of 0.1, 0.2 and 0.4 seconds fit, and then one of 0.8 does not.
    assert len(proxy.seen) == 1 + 4


def test_events_go_on_where_they_broke_off_and_skip_unknown_ones(proxy, client):
    job = client.submit(MILL, cache=False)
    list(client.events(job))
    whole = list(client.events(job))
    unknown = "event: later\ndata: {}\n\n"
    proxy.faults.append(rewrite(lambda text: unknown + text[: text.index("id: 3") + 30]))
    assert list(client.events(job)) == whole
    assert proxy.seen[-1]["Last-Event-ID"] == "2"


def test_a_newer_gateways_fields_and_values_are_kept(proxy, client):
    proxy.faults.append(rewrite(lambda text: text.replace('"span"', '"table","rows":2')))
    best = client.ask(MILL).answers[0]
    assert (best.text, best.form, best.model_extra) == ("1974", "table", {"rows": 2})


def test_the_command_line_retries_too(proxy, askline):
    proxy.faults += [busy(0), drop]
    printed = askline("ask", MILL, "--url", proxy.url, "--json").stdout
    assert json.loads(printed) == proxy.replies[0].json()
