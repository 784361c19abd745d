"""The pages that training learns from."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from services.biography_classification.pages import PageRow
from shared.contracts.collections import Identifier

# Model-written and model-labelled: kinds of page that the public data lacks.
INVENTED = Path(__file__).parent / "invented_pages.jsonl"

# A source, and whether its pages are biographies.
Group = tuple[str, bool]


class LabelledPage(PageRow):
    """`about` says whether a page that is no biography is about its `subject`, if that is known."""

    biography: bool
    about: bool | None = None
    id: Identifier = ""
    source: str = ""

    @property
    def group(self) -> Group:
        return self.source, self.biography


def balancing_weights(groups: Sequence[Group]) -> list[float]:
    """The two classes count equally, and so do the sources within each."""
    sizes = Counter(groups)
    sources = Counter(label for _, label in sizes)
    return [len(groups) / 2 / sources[group[1]] / sizes[group] for group in groups]


def spread(pages: Sequence[LabelledPage], most: int) -> list[int]:
    """The numbers of at most this many pages of each group, evenly spaced."""
    numbers: dict[Group, list[int]] = {}
    for number, page in enumerate(pages):
        numbers.setdefault(page.group, []).append(number)
    kept = ({own[i * len(own) // most] for i in range(most)} for own in numbers.values())
    return sorted(set().union(*kept))
