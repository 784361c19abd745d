"""Using the console in a browser."""

from playwright.sync_api import expect

MARKUP = "<img src=x onerror=alert(1)>"
PHONE = {"width": 360, "height": 740}


def ask(page, question):
    page.get_by_label("Question", exact=True).fill(question)
    page.keyboard.press("Enter")


def show(page, result, passage=None):
    """Have the console show this result, and find this passage around its evidence."""
    stream = f"event: result\ndata: {result.model_dump_json()}\n\n"
    found = {"json": passage.model_dump()} if passage else {"status": 404}
    page.route("**/v1/jobs", lambda route: route.fulfill(json={"id": result.id}))
    page.route("**/events", lambda route: route.fulfill(body=stream))
    page.route("**/passage?*", lambda route: route.fulfill(**found))
    ask(page, result.question)
    expect(page.locator("#answer .card").first).to_be_visible()
    return page.locator("#answer")


def fits_a_phone(page):
    return page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
