"""What to read next, and when to stop. Reading is most of a question's cost, by the token."""

from collections.abc import Iterator
from dataclasses import dataclass

from shared.answers import Mode
from shared.blend import softmax
from shared.job import Job, Snippet

# A window has the fewest sentences that hold this share of the chance still left in its passage.
WINDOW_SHARE = 0.85
# Reading stops once the odds of the best answer are this many times the next window's chance,
# or that chance is below the floor.
SURE_FACTORS: dict[Mode, float] = {"accurate": 6, "fast": 6, "thorough": 300}
FLOORS: dict[Mode, float] = {"accurate": 0.01, "fast": 0.0, "thorough": 0.0}


@dataclass(frozen=True)
class Window:
    """Some of a passage's sentences. `chance` is that they hold the answer."""

    snippet: Snippet
    passage_chance: float
    chance: float


def windows(job: Job) -> list[Window]:
    """Likeliest first. Only the accurate mode reads a passage in parts."""
    chances = softmax([snippet.score for snippet in job.snippets]).tolist() if job.snippets else []
    found = [
        Window(part, chance, chance * (sum(part.chances) if part.chances else 1))
        for snippet, chance in zip(job.snippets, chances, strict=True)
        for part in (_parts(snippet) if job.request.mode == "accurate" else [snippet])
    ]
    return sorted(found, key=lambda window: -window.chance)


def is_sure(mode: Mode, best: float, next_chance: float) -> bool:
    """`best` is the confidence of the best answer so far, or 0 if there is none."""
    return best > 0 and (
        next_chance < FLOORS[mode] or best > SURE_FACTORS[mode] * next_chance * (1 - best)
    )


def _parts(snippet: Snippet) -> Iterator[Snippet]:
    while True:
        yield (part := snippet.likeliest(WINDOW_SHARE))
        rest = [i for i, span in enumerate(snippet.sentences) if span not in part.sentences]
        if not rest:
            return
        snippet = snippet.keeping(rest)
