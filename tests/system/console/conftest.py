import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browsing import MARKUP
from tests.pages import SURVEYOR

expect.set_options(timeout=30_000)

DOCUMENTS = [
    SURVEYOR.model_dump() | {"url": "https://lives.example/byrne"},
    {
        "id": "<b>pier</b>",
        "title": MARKUP,
        "url": "javascript:alert(1)",
        "text": f"🦊🦊 {MARKUP} came in 1901 too. The pier opened in 1901. It is long.",
    },
]


@pytest.fixture(scope="module")
def browser(stack):
    if not shutil.which("chromium"):
        pytest.skip("needs Debian's chromium")
    stack.http.post("/v1/collections/town/documents", json=DOCUMENTS).raise_for_status()
    with sync_playwright() as playwright:
        # No name resolves, so the browser can reach loopback only.
        offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=[offline])


@pytest.fixture
def visit(browser, stack):
    pages, faults = [], []

    def open_page(name="ask", collection="town", gateway=stack, **options):
        pages.append(page := browser.new_page(**options))
        base = str(gateway.http.base_url)
        page.on("pageerror", faults.append)
        page.on("dialog", faults.append)
        page.on("console", lambda said: "Policy" in said.text and faults.append(said.text))
        page.on("request", lambda sent: sent.url.startswith(base) or faults.append(sent.url))
        page.add_init_script(f"sessionStorage['askline-collection'] ??= '{collection}'")
        with page.expect_response(re.compile("/v1/")) as first:
            page.goto(f"{base}/#{name}")
        if first.value.ok and name != "stages":
            expect(page.get_by_label("Collection", exact=True)).not_to_have_value("")
        return page

    yield open_page
    for page in pages:
        page.close()
    assert faults == []
