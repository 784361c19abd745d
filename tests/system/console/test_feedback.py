"""Thumbs, marking the right answer, and the Unanswered page."""

import pytest
from playwright.sync_api import expect

from shared.queues.keys import record_key
from tests.browsing import MARKUP, PHONE, ask, fits_a_phone

WRAPPED = "the harbour board, after a long\nquarrel"
DOCUMENTS = [
    {"id": "quay", "text": f"The quay opened in 1903. It was paid for by {WRAPPED}."},
    {"id": "<b>crane</b>", "text": f"The quay has a crane, which is marked {MARKUP}."},
]
SELECT = """(quote, [first, last]) => {
    const texts = document.createTreeWalker(quote, NodeFilter.SHOW_TEXT);
    while (!texts.nextNode().data.includes(first));
    const node = texts.currentNode;
    const end = node.data.indexOf(last) + last.length;
    getSelection().setBaseAndExtent(node, node.data.indexOf(first), node, end);
}"""


@pytest.fixture
def collection(stack, request):
    name = f"console-{request.node.name[5:30]}"
    stack.http.post(f"/v1/collections/{name}/documents", json=DOCUMENTS).raise_for_status()
    return name


def test_each_way_of_marking_an_answer_is_stored_in_place_of_the_last(visit, stack, collection):
    page = visit(collection=collection)
    outcome, box = page.get_by_role("status"), page.get_by_label("The right answer", exact=True)

    def stored(once_it_says):
        expect(outcome).to_contain_text(once_it_says)
        (row,) = stack.http.get(f"/v1/collections/{collection}/feedback").json()["feedback"]
        return row["helpful"], row.get("answers"), row["document_ids"]

    with page.expect_response("**/v1/jobs") as accepted:
        ask(page, "When did the quay open?")
    page.get_by_role("button", name="Helpful", exact=True).click()
    assert stored("as helpful") == (True, ["1903"], ["quay"])

    page.get_by_role("button", name="Mark the right answer").click()
    page.locator("article .passage").first.evaluate(SELECT, ["the harbour", "quarrel"])
    expect(box).to_have_value(WRAPPED)
    page.get_by_role("button", name="Save").click()
    assert stored("harbour") == (False, [WRAPPED], ["quay"])
    expect(page.get_by_role("button", name="Not helpful", pressed=True)).to_be_visible()

    crane = page.locator(".related details", has_text="crane")
    crane.locator("summary").click()
    crane.get_by_role("button").click()
    assert stored("crane") == (False, [DOCUMENTS[1]["text"]], ["<b>crane</b>"])

    page.get_by_role("button", name="Mark the right answer").click()
    box.fill(f"{MARKUP} or")
    box.press("/")
    page.get_by_role("button", name="Save").click()
    typed = (False, [f"{MARKUP} or/"], [])
    assert stored(f"{MARKUP} or/") == typed
    with page.expect_response("**/feedback"):
        page.get_by_role("button", name="Not helpful").click()
    assert stored("Saved") == typed
    assert page.locator("main img, main b").count() == 0

    stack.redis().delete(record_key(accepted.value.json()["id"]))
    page.get_by_role("button", name="Helpful", exact=True).click()
    expect(page.get_by_role("alert")).to_contain_text("too old for feedback")
    expect(page.get_by_role("button", name="Not helpful", pressed=True)).to_be_visible()


def test_a_thumbs_down_on_no_answer_is_listed_and_can_be_asked_again(visit, stack, collection):
    question = f"Who won the Zorrin cup {MARKUP}?"
    page = visit(collection=collection, viewport=PHONE)
    ask(page, question)
    expect(page.locator("#answer")).to_contain_text("No answer")
    page.get_by_role("button", name="Not helpful").click()
    expect(page.get_by_role("status")).to_have_text("Saved as not helpful.")
    page.get_by_role("link", name="Unanswered").click()
    expect(page.locator(".asked")).to_have_text([question])
    expect(page.locator("#unanswered")).to_contain_text("are kept for")
    assert page.locator("main img").count() == 0
    assert fits_a_phone(page)

    with page.expect_request("**/v1/jobs") as asked:
        page.get_by_role("button", name="Ask again").click()
    assert asked.value.post_data_json["question"] == question
    expect(page.locator("#answer .card").first).to_be_visible()

    # The shared stack keeps questions, so its reply is changed to that of one that does not.
    report = stack.http.get(f"/v1/collections/{collection}/unanswered").json() | {"kept_days": 0}
    report["groups"][0]["others"] = [MARKUP]
    page.route("**/unanswered", lambda route: route.fulfill(json=report))
    page.get_by_role("link", name="Unanswered").click()
    expect(page.locator("#unanswered .notice")).to_contain_text("ASKLINE_KEEP_UNANSWERED_DAYS=")
    expect(page.locator("#unanswered details li")).to_have_text([MARKUP])
