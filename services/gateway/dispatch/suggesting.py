"""Asking drafted questions, and keeping those that are answered from where they were made."""

import asyncio
import time
from collections.abc import Awaitable, Callable

from shared.contracts.blocks import Span
from shared.contracts.errors import OverloadedError
from shared.contracts.result import Evidence, Result
from shared.contracts.suggestions import Draft

SUGGESTED = 3
MAX_DRAWS, MAX_TRIED = 3, 12
# No more questions are begun after this long.
SECONDS = 5
MIN_CONFIDENCE = 0.6
# An answer that quotes more than this before the place does not read as an answer.
MAX_LEAD_CHARACTERS = 300
NEAR_CHARACTERS = 500


async def suggest(
    draw: Callable[[], Awaitable[list[Draft]]], answer: Callable[[str], Awaitable[Result]]
) -> list[str]:
    """`draw` gives the drafts from a new sample. Only as many are asked as are still needed."""

    async def passes(draft: Draft) -> bool:
        try:
            return is_answered_right(draft, await answer(draft.question))
        except OverloadedError:
            return False

    stop_at, waiting, draws = time.monotonic() + SECONDS, await draw(), 1
    tried: set[str] = set()
    kept: list[Draft] = []
    while needed := min(SUGGESTED - len(kept), MAX_TRIED - len(tried)):
        waiting = [d for d in waiting if d.question not in tried and not _repeats(d, kept)]
        has_variety = len({draft.kind for draft in kept + waiting}) >= SUGGESTED
        if draws < MAX_DRAWS and not has_variety:
            waiting, draws = waiting + await draw(), draws + 1
        elif chosen := _most_varied(waiting, kept, needed):
            tried.update(draft.question for draft in chosen)
            verdicts = await asyncio.gather(*map(passes, chosen))
            kept += (draft for draft, verdict in zip(chosen, verdicts, strict=True) if verdict)
        else:
            break
        if tried and time.monotonic() > stop_at:
            break
    return [draft.question for draft in kept]


def is_answered_right(draft: Draft, result: Result) -> bool:
    """Whether the first answer is a confident quote of one of the draft's places."""
    if not result.answers or (best := result.answers[0]).confidence < MIN_CONFIDENCE:
        return False
    if best.form == "span" and not draft.is_exact:
        return False
    # A span is right from any of its sources. A passage is shown only with its first source.
    sources = best.evidence if best.form == "span" else best.evidence[:1]
    return any(
        _quotes(source, place, draft.is_exact)
        for source in sources
        if source.document_id == draft.document_id
        for place in draft.places
    )


def _quotes(source: Evidence, place: Span, is_exact: bool) -> bool:
    """A passage may run on beyond the place, but an exact answer has to be mostly the place."""
    start, end = place
    shared = min(end, source.end) - max(start, source.start)
    if is_exact:
        return 2 * shared > max(end - start, source.end - source.start)
    return 2 * shared > end - start and start - source.start <= MAX_LEAD_CHARACTERS


def _most_varied(waiting: list[Draft], kept: list[Draft], count: int) -> list[Draft]:
    """The first drafts of the least used kinds. One beside another is likely on its subject."""
    chosen: list[Draft] = []

    def sameness(draft: Draft) -> tuple[bool, int]:
        others = kept + chosen
        return _repeats(draft, others, NEAR_CHARACTERS), sum(o.kind == draft.kind for o in others)

    while waiting and len(chosen) < count:
        chosen.append(min(waiting, key=sameness))
        waiting = [draft for draft in waiting if not _repeats(draft, chosen)]
    return chosen


def _repeats(draft: Draft, others: list[Draft], within: int = 0) -> bool:
    """Whether one of the others has the same words, or an answer `within` so many characters."""
    start, end = draft.places[0]
    return any(
        other.question == draft.question
        or (
            other.document_id == draft.document_id
            and first - within < end
            and start < last + within
        )
        for other in others
        for first, last in other.places
    )
