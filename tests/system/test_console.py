"""The console, in a real Chromium."""

import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.saved import pdf
from tests.pages import SURVEYOR

pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="needs Debian's chromium")
expect.set_options(timeout=30_000)

MARKUP = "<img src=x onerror=alert(1)>"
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


def ask(page, question):
    page.get_by_label("Question", exact=True).fill(question)
    page.keyboard.press("Enter")


def test_a_fact_is_marked_in_its_passage_and_markup_stays_text(visit, stack):
    page = visit()
    with stack.frozen("answer_assembly"):
        ask(page, "When did the pier open?")
        expect(page.locator(".steps .active")).to_contain_text("Answer assembly")
        expect(page.locator(".steps .done")).to_have_count(4)
    expect(page.locator(".sentence").first).to_have_text("The pier opened in 1901.")
    expect(page.locator(".sentence mark").first).to_have_text("1901")
    expect(page.locator(".passage").first).to_contain_text(f"🦊🦊 {MARKUP}")
    expect(page.locator(".source").first).to_contain_text(f"{MARKUP} · <b>pier</b>")
    expect(page.locator(".track .run")).to_have_count(5)
    assert page.locator("#answer a, #answer img, #answer b").count() == 0
    page.get_by_role("button", name="matched relations").click()
    expect(page.locator(".graph .answer")).to_have_text("1901")


def test_a_biography_has_citations_and_a_suggestion_has_an_answer(visit):
    page = visit()
    ask(page, "Who was Ada Byrne?")
    expect(page.locator(".life")).to_contain_text("an Irish surveyor and mapmaker.[1]")
    expect(page.locator(".sources a")).to_have_attribute("href", "https://lives.example/byrne")
    ask(page, "Zzz <qqq>?")
    expect(page.locator("#answer")).to_contain_text("No answer")
    page.locator(".chips button").first.click()
    expect(page.locator("#answer .badge").first).to_contain_text("confidence")


def test_files_are_dropped_reported_browsed_and_deleted_by_keyboard(visit):
    page = visit("documents")
    page.get_by_text("Options").click()
    page.get_by_label("New collection").fill("dropped")
    files = {"dam.pdf": list(pdf([], ["The dam burst."])), "scan.pdf": list(pdf(None))}
    page.evaluate(
        """(files) => {
            const dataTransfer = new DataTransfer();
            for (const [name, bytes] of Object.entries(files))
                dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
            dispatchEvent(new DragEvent("drop", {dataTransfer}));
        }""",
        files,
    )
    expect(page.get_by_role("status")).to_have_text("2 of 2 files read; 1 failed")
    expect(page.locator("#uploads li").first).to_contain_text("no text layer")
    expect(page.get_by_label("Collection", exact=True)).to_have_value("dropped")
    page.get_by_role("button", name="dam", exact=True).press("Enter")
    expect(page.locator("#reader-text")).to_contain_text("page 2The dam burst.")
    for key in ("Escape", "Tab", "Enter", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#document-list")).to_contain_text("No documents yet")
    page.keyboard.press("/")
    expect(page.get_by_label("Question", exact=True)).to_be_focused()
    expect(page.locator("#suggestions")).to_contain_text("No documents yet")


def test_every_page_fits_a_phone_in_the_dark_and_stages_mark_the_bottleneck(visit):
    page = visit(viewport={"width": 360, "height": 740}, color_scheme="dark")
    ask(page, "When did the pier open?")
    for name, landmark in (
        ("Ask", "mark"),
        ("Documents", ".list small"),
        ("Stages", ".bottleneck"),
    ):
        page.get_by_role("link", name=name, exact=True).click()
        expect(page.locator(landmark).first).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
    expect(page.locator("tbody tr")).to_have_count(8)
    expect(page.locator("body")).to_have_css("background-color", "rgb(18, 23, 22)")


def test_a_key_is_asked_for_and_a_lost_gateway_is_reported(visit, stack):
    with stack.gateway(api_keys="the-key-of-the-console") as keyed:
        page = visit(gateway=keyed)
        for reason, key in (("needs an API key", "wrong"), ("not known", "the-key-of-the-console")):
            expect(page.get_by_role("dialog")).to_contain_text(reason)
            page.locator("#key").fill(key)
            page.keyboard.press("Enter")
        expect(page.get_by_label("Collection", exact=True)).to_have_value("town")
        ask(page, "When did the pier open?")
        expect(page.locator("mark").first).to_have_text("1901")
    ask(page, "When did the pier open?")
    expect(page.get_by_role("alert")).to_have_text("The gateway cannot be reached.")


def test_another_sites_page_cannot_upload_or_frame(browser, stack, site):
    site.routes["/"] = f"<iframe src='{stack.http.base_url}'></iframe>"
    page = browser.new_page()
    page.goto(site.url)
    with page.expect_response(re.compile("/files")):
        page.evaluate(
            """(url) => {
                const form = Object.assign(document.createElement("form"), {
                    action: url, method: "post", enctype: "multipart/form-data", target: "sent",
                    innerHTML: "<input type=file name=file><iframe name=sent></iframe>",
                });
                const chosen = new DataTransfer();
                chosen.items.add(new File(["Planted."], "a.txt"));
                form.file.files = chosen.files;
                document.body.appendChild(form).submit();
            }""",
            f"{stack.http.base_url}/v1/collections/planted/files",
        )
    assert stack.http.get("/v1/collections/planted").status_code == 404
    assert page.frames[1].locator("#question").count() == 0
    page.close()
