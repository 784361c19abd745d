"""The console, in a real Chromium."""

import re

from playwright.sync_api import expect

from benchmarks.saved import pdf
from shared.contracts.collections import Passage
from tests import shown_results as shown
from tests.browsing import MARKUP, PHONE, ask, fits_a_phone, show


def test_a_fact_is_marked_in_its_passage_and_markup_stays_text(visit, stack):
    page = visit()
    page.get_by_label("Mode").select_option("thorough")
    with stack.frozen("answer_assembly"):
        ask(page, "When did the pier open?")
        expect(page.locator(".steps .active")).to_contain_text("Answer assembly")
        expect(page.locator(".steps .done")).to_have_count(4)
    expect(page.locator(".sentence").first).to_have_text("The pier opened in 1901.")
    expect(page.locator(".sentence mark").first).to_have_text("1901")
    expect(page.locator(".passage").first).to_contain_text(f"🦊🦊 {MARKUP}")
    expect(page.locator(".source").first).to_contain_text(f"{MARKUP} · <b>pier</b>")
    expect(page.locator(".track .run")).to_have_count(5)
    assert page.locator("#answer article a, #answer img, #answer b").count() == 0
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


def test_a_passage_has_its_section_its_numbered_steps_and_their_code(visit):
    answer = show(visit(), shown.result(shown.passage(*shown.STEPS)))
    expect(answer.get_by_label("Section").locator("li")).to_have_text(shown.SECTION)
    steps = answer.locator(".passage > ol > li")
    assert steps.evaluate_all("(all) => all.map((step) => step.value)") == [3, 4]
    assert steps.first.locator("pre").text_content() == "for f in *; do\n  larder find  $f\ndone"
    expect(steps.last.locator("ul > li")).to_have_text(["the newest", "the oldest"])
    expect(answer.locator(".source")).to_contain_text("psql.md#quit")
    assert answer.locator("a").count() == 0


def test_steps_that_are_all_numbered_one_are_counted_by_the_browser(visit):
    steps = shown.laid_out(*[("item", "1. Stir.")] * 3)
    answer = show(visit(), shown.result(shown.passage(*steps)))
    expect(answer.locator(".passage ol > li")).to_have_count(3)
    expect(answer.locator(".passage li[value]")).to_have_count(1)


def test_a_span_is_marked_in_its_cell_and_the_table_fits_a_phone(visit):
    text, blocks = shown.TABLE
    start = 100 + text.index("90")
    cell = shown.span("90", text.split("\n")[1], start=start, end=start + 2)
    page = visit(viewport=PHONE)
    around = Passage(start=100, text=text, blocks=blocks)
    answer = show(page, shown.result(cell, related=shown.RELATED), around).locator("article")
    expect(answer.locator("th")).to_have_text(["Setting", "Default", "Meaning"])
    expect(answer.locator("th").first).to_be_visible()
    expect(answer.locator("tr:nth-child(2) td:nth-child(2) mark")).to_have_text("90")
    assert fits_a_phone(page)


def test_a_series_is_a_list_and_a_glossary_entry_is_a_term(visit):
    answer = show(visit(), shown.result(shown.SERIES))
    expect(answer.locator(".series li")).to_have_text(["oak", "ash"])
    expect(answer.locator(".sentence mark")).to_have_text("oak and ash")
    answer = show(visit(), shown.result(shown.passage(*shown.TERM), kind="concept"))
    expect(answer.locator("dt, dd")).to_have_text(["Shelf", "A named group of snapshots."])


def test_related_passages_are_folded_under_an_answer_and_open_without_one(visit):
    answer = show(visit(), shown.result(shown.SERIES, related=shown.RELATED))
    expect(answer.locator(".related table")).to_be_hidden()
    answer.get_by_text("Setting: keep_days; Default: 90").click()
    expect(answer.locator(".related table")).to_be_visible()
    answer = show(visit(), shown.result(related=shown.RELATED))
    expect(answer).to_contain_text("No answer")
    expect(answer.locator(".related pre")).to_be_visible()
    link = answer.get_by_role("link", name="Settings")
    expect(link).to_have_attribute("href", "https://x.example/#s")


def test_a_preview_that_is_only_a_label_goes_on_to_what_follows(visit):
    tip = shown.laid_out(("paragraph", "Tip:"), ("paragraph", "Stir it well."))
    answer = show(visit(), shown.result(shown.SERIES, related=[shown.related("Tip:", *tip)]))
    expect(answer.locator(".preview")).to_have_text("Tip: Stir it well.")


def test_markup_stays_text_in_every_kind_of_block(visit):
    text, blocks = shown.laid_out(
        ("heading", f"## {MARKUP}", 2),
        *((kind, MARKUP) for kind in ("paragraph", "term", "code", "item")),
        *((kind, {MARKUP: MARKUP}) for kind in ("row", "field")),
    )
    quote = shown.passage(text, blocks, section=[MARKUP], url="javascript:alert(1)#x")
    answer = show(visit(), shown.result(quote)).locator("article")
    expect(answer.locator(":is(h4, p, dt, dd, li, pre, th, td):not(.source)")).to_have_text(
        [MARKUP] * 10
    )
    assert answer.locator("a, img").count() == 0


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
    for key in ("Escape", "Tab", "Tab", "Enter", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#document-list")).to_contain_text("No documents yet")
    page.keyboard.press("/")
    expect(page.get_by_label("Question", exact=True)).to_be_focused()
    expect(page.locator("#suggestions")).to_contain_text("No documents yet")


def test_every_page_fits_a_phone_in_the_dark(visit):
    page = visit(viewport=PHONE, color_scheme="dark")
    ask(page, "When did the pier open?")
    for name, landmark in (
        ("Ask", "mark"),
        ("Documents", ".list small"),
        ("Stages", ".plot"),
    ):
        page.get_by_role("link", name=name, exact=True).click()
        expect(page.locator(landmark).first).to_be_visible()
        assert fits_a_phone(page)
    expect(page.locator("#stage-table tbody tr")).to_have_count(8)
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
