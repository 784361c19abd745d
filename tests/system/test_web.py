"""The web through real queues, with two web_retrieval replicas."""

from tests.pages import NEWS, SURVEYOR
from tests.web import publish


def test_replicas_share_a_cache_and_the_cascade_goes_round_the_queues(start_stack, site):
    site.routes["/search"] = {"results": publish(site, [NEWS, SURVEYOR])}
    web = {"searxng_url": site.url, "web_allow": "127.0.0.1", "web_requests_per_second": 100}
    with start_stack("--scale", "web_retrieval=2", **web) as stack:
        results = [stack.ask("who was ada byrne").json() for _ in range(4)]
        assert {(r["step"], r["answers"][0]["text"][:16]) for r in results} == {
            ("web_biography", "Ada Louise Byrne")
        }
        assert {"web_retrieval", "biography_classification"} < set(results[0]["timings_ms"])
        assert (len(site.asked("/search")), len(site.asked("/surveyor"))) == (2, 1)
        assert stack.ask("Who was Eva Byrne?").json()["status"] == "no_answer"

        # What came from the web is never in the answer cache.
        assert not any(stack.ask("who was ada byrne", cache=True).json()["cached"] for _ in "12")
        site.routes["/search"] = (500, {}, "")
        assert "was skipped" in stack.ask("Who was Ivy Stone?").json()["warnings"][-1]
        assert stack.metrics()["askline_provider_errors_total", "searxng"] >= 1
