"""Filters and metadata in the console."""

import json
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from tests.browsing import MARKUP, PHONE, ask, fits_a_phone

QUESTION = "How many trays does the kiln hold?"
KILNS = [
    {"id": name, "text": f"The kiln holds {trays} trays.", "metadata": metadata}
    for name, trays, metadata in (
        ("old/kiln", 9, {"year": 2019, MARKUP: MARKUP}),
        ("new/kiln", 12, {"year": 2023, MARKUP: "plain"}),
        ("new/oven", 15, {"year": 2025, MARKUP: "other"}),
    )
]


@pytest.fixture(scope="module", autouse=True)
def kilns(stack):
    stack.http.post("/v1/collections/console-kilns/documents", json=KILNS).raise_for_status()


def add_condition(page, field, comparison, value):
    page.get_by_role("button", name="Add a filter").click()
    page.get_by_role("combobox", name="Field").select_option(field)
    page.get_by_role("combobox", name="Comparison").select_option(label=comparison)
    box = page.get_by_role("combobox", name="Value")
    box.select_option(value) if comparison == "is" else box.fill(value)
    page.get_by_role("button", name="Add", exact=True).click()


def test_conditions_narrow_the_answer_and_the_suggestions_and_a_refusal_is_explained(visit):
    page = visit(collection="console-kilns", viewport=PHONE)
    headline = page.locator("#answer article h2")
    with page.expect_request("**/suggestions?filter=*") as suggesting:
        add_condition(page, MARKUP, "is", MARKUP)
    (sent,) = parse_qs(urlsplit(suggesting.value.url).query)["filter"]
    assert json.loads(sent) == {MARKUP: [MARKUP]}
    ask(page, QUESTION)
    expect(headline).to_have_text("9")
    expect(page.locator("#ask-filter li")).to_have_text([f"{MARKUP} is {MARKUP}"])
    assert page.locator("main img").count() == 0
    assert fits_a_phone(page)

    add_condition(page, MARKUP, "is", "plain")
    add_condition(page, "id", "starts with", "new/")
    expect(headline).to_have_text("12")
    add_condition(page, "year", "is at least", "9" * 1001)
    expect(page.get_by_role("alert")).to_contain_text("'year' has a value that is too long")
    page.get_by_role("button", name="Remove: year").click()
    expect(headline).to_have_text("12")
    page.get_by_label("Collection", exact=True).select_option("town")
    expect(page.locator("#ask-filter li")).to_have_count(0)


def test_documents_show_their_metadata_and_are_filtered_and_uploaded_with_it(visit, stack):
    page = visit("documents", collection="console-kilns", viewport=PHONE)
    names = page.locator("#document-list .plain")
    add_condition(page, "year", "is above", "2019")
    add_condition(page, "year", "is at most", "2023")
    expect(names).to_have_text(["new/kiln"])
    expect(page.locator("#counts")).to_have_text("1 of 3 documents")
    add_condition(page, "id", "starts with", "old/")
    expect(page.locator("#document-list")).to_have_text("No document matches")

    def upload(metadata):
        page.get_by_label("Metadata").fill(metadata)
        file = {"name": "glaze.txt", "mimeType": "text/plain", "buffer": b"Glazes are blue."}
        page.locator("#files").set_input_files(file)

    page.get_by_text("Options").click()
    upload("year")
    expect(page.locator("#uploads")).to_contain_text("'year' should be NAME=VALUE")
    upload(f"team={MARKUP}\n\nteam=a/b\n")
    expect(names).to_have_count(4)
    stored = stack.http.get("/v1/collections/console-kilns/documents/glaze.txt").json()
    assert stored["metadata"]["team"] == [MARKUP, "a/b"]
    page.get_by_role("button", name=f"team {MARKUP}").click()
    expect(page.locator("#document-list > li")).to_have_count(1)
    expect(page.locator("#document-list")).to_contain_text("glaze.txt")
    assert page.locator("main img").count() == 0
    assert fits_a_phone(page)
