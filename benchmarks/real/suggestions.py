"""Suggested questions on the two manuals, written out with their answers for someone to read."""

import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

import httpx

from askline.client import GatewayClient
from askline.stack.launch import launched_stack
from benchmarks.real.manuals import PAGES, pages_under
from benchmarks.real.run import Run
from benchmarks.rows import Row
from shared.contracts.request import Question
from shared.contracts.result import Result

WANTED = 50
MAX_CALLS = 100
SHOWN_CHARACTERS = 1200


def suggestions(run: Run) -> Iterator[Row]:
    """Writes `verdicts/suggestions-NAME.txt` in the home folder. Every run is a new draw."""
    if run.askline.checkout:
        raise SystemExit("suggestions cannot measure another checkout. Run it from that checkout.")
    for name, pattern in PAGES.items():
        run.askline.ingest(name, pages_under(run.manuals, pattern))
    with launched_stack(run.bench.settings) as stack:
        for name in PAGES:
            yield name, collect(stack.url, name, run.askline.home / "verdicts", WANTED)


def collect(url: str, collection: str, folder: Path, wanted: int) -> dict[str, float]:
    """Calls the route until it has given `wanted` distinct questions, and asks each one again."""
    replies: list[list[str]] = []
    seconds: list[float] = []
    distinct: dict[str, None] = {}
    with httpx.Client(base_url=url, timeout=300, trust_env=False) as http:
        while len(distinct) < wanted and len(replies) < MAX_CALLS:
            began = time.perf_counter()
            response = http.get(f"/v1/collections/{collection}/suggestions").raise_for_status()
            seconds.append(time.perf_counter() - began)
            replies.append(response.json()["questions"])
            distinct |= dict.fromkeys(replies[-1])
    client = GatewayClient(url)
    results = [
        client.ask(Question(question=text, collection=collection, web=False))
        for text in list(distinct)[:wanted]
    ]
    figures = {
        "suggestions": len(results),
        "calls": len(replies),
        "calls_with_none": sum(not reply for reply in replies),
        "calls_with_three": sum(len(reply) == 3 for reply in replies),
        "median_seconds": median(seconds),
        "slowest_seconds": max(seconds),
    }
    heading = ", ".join(f"{name} {round(value, 2)}" for name, value in figures.items())
    entries = [f"{number}. {_entry(result)}" for number, result in enumerate(results, 1)]
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"suggestions-{collection}.txt"
    path.write_text("\n\n".join([heading, *entries]) + "\n", encoding="utf-8")
    return figures


def _entry(result: Result) -> str:
    if not result.answers:
        return f"{result.question}\n   No answer."
    first, source = result.answers[0], result.answers[0].evidence[0]
    quotes = result.answers[:1] if result.kind == "factoid" else result.answers
    text = " […] ".join(" ".join(quote.text.split()) for quote in quotes)
    return (
        f"{result.question}\n"
        f"   {first.form}, {first.confidence:.2f}: {text[:SHOWN_CHARACTERS]}\n"
        f"   From {source.document_id}: {' > '.join(source.section) or source.title}"
    )
