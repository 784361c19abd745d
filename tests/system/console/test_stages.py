"""The Stages page, over the history in the stack's own Redis."""

import re

from playwright.sync_api import expect

from shared.plans.stages import ASSEMBLY, QUEUES
from shared.queues.stage_history import HISTORY_PREFIX, STEP_SECONDS


def test_the_gateway_records_the_work_that_the_stages_do(stack, eventually):
    client = stack.redis()

    def recorded():
        steps = map(client.hgetall, client.keys(f"{HISTORY_PREFIX}[0-9]*"))
        return sum(
            int(n) for step in steps for name, n in step.items() if f"run {ASSEMBLY}" in name
        )

    before = recorded()
    assert stack.answer() == "1974"
    eventually(lambda: recorded() > before, seconds=20)


def test_earlier_steps_are_plotted_with_their_gap_and_read_by_keyboard_and_pointer(visit, stack):
    client, start = stack.redis(), stack.http.get("/v1/stages/history").json()["start"]
    # Most of an hour ago, before this stack ran: two steps, a gap, and one more.
    keys = [f"{HISTORY_PREFIX}{start + n * STEP_SECONDS}" for n in (10, 11, 13)]
    for key, jobs in zip(keys, (15, 45_000, 30), strict=True):
        step = {"seconds": 15, f"run {ASSEMBLY} 0.025": jobs, f"backlog {ASSEMBLY}": 7}
        client.hset(key, mapping=step)
    page = visit("stages")
    expect(page.get_by_role("slider")).to_have_count(len(QUEUES))
    # Later requests get no reply, so that the plots do not move on under the pointer.
    page.route("**/history", lambda _: None)
    plots = page.get_by_role("slider", name="Answer assembly")
    throughput = plots.locator(".per_second")
    expect(throughput.locator(".caption")).to_have_text("Throughput, jobs/speak 3,000/s")
    expect(throughput.locator(".values span")).to_have_text(["4,000", "2,000", "0"])
    # The line breaks at the gap, and the step after it is a dot.
    line = throughput.locator(".line").get_attribute("d")
    first = int(re.match(r"M(\d+) 100.0L\d+ 25.0M", line)[1])
    assert throughput.locator(".dots").get_attribute("d").startswith(f"M{first + 3} ")

    plots.scroll_into_view_if_needed()
    box = throughput.locator("svg").bounding_box()
    page.mouse.move(box["x"] + box["width"] * (first + 1) / 239, box["y"] + 9)
    expect(plots.locator(".reading")).to_have_text(["3,000/s", "25 ms", "7"])
    plots.press("ArrowRight")
    expect(plots).to_have_attribute("aria-valuetext", re.compile(r":\d\d, not measured$"))
    plots.press("ArrowRight")
    said = "2 jobs a second, p95 25 ms, 7 jobs waiting"
    expect(plots).to_have_attribute("aria-valuetext", re.compile(said))
    client.delete(*keys)


def test_only_a_stage_that_holds_questions_up_is_marked(visit, stack):
    seen = stack.http.get("/v1/stages").json()
    seen["stages"][ASSEMBLY] |= {"utilisation": 0.02}
    page = visit("documents")
    page.route("**/v1/stages?*", lambda route: route.fulfill(json=seen))
    for named, marked, advice in ((None, 0, "No bottleneck"), (ASSEMBLY, 1, f"{ASSEMBLY}=2")):
        seen["bottleneck"] = named
        page.get_by_role("link", name="Stages").click()
        expect(page.locator("#stage-table > p")).to_contain_text(advice)
        expect(page.locator(".bottleneck")).to_have_count(marked)
        page.get_by_role("link", name="Documents").click()
