"""Telling apart the biographies of people who share a name."""

from dataclasses import dataclass

from shared.contracts.excerpts import Page
from shared.language.people.life_spans import life_span, year_of_birth
from shared.language.people.names import Name, is_full_mention, mentions
from shared.language.terms import content_terms

COMPARED_CHARACTERS = 2500
# With no dates to go by, two pages are one person's if they share this much of their vocabulary.
MIN_OVERLAP = 0.22

_GENERIC = frozenset(
    content_terms(
        "born died life year later after first became known work school until where one two"
    )
)


@dataclass(frozen=True)
class Identity:
    name: Name
    born: int | None
    died: int | None
    vocabulary: frozenset[str]

    @classmethod
    def of(cls, page: Page, asked: Name) -> "Identity":
        text = page.text[:COMPARED_CHARACTERS]
        named = [m for m in mentions(text[:1500]) if is_full_mention(asked, m.name)]
        spans = (life_span(text[m.end : m.end + 220]) for m in named[:3])
        born, died = next(filter(None, spans), None) or (year_of_birth(text), None)
        vocabulary = frozenset(content_terms(text)) - _GENERIC - set(content_terms(" ".join(asked)))
        return cls(named[0].name if named else asked, born, died, vocabulary)

    def is_same(self, other: "Identity") -> bool:
        """Dates decide where both pages give them. Sources differ by a year or two."""
        gaps = [
            abs(a - b) for a, b in ((self.born, other.born), (self.died, other.died)) if a and b
        ]
        if gaps and (min(gaps) > 2 or max(gaps) > 10):
            return False
        shorter, longer = sorted((self.name, other.name), key=len)
        if len(shorter) > 2 and not is_full_mention(shorter, longer) and len(gaps) < 2:
            return False
        shared = len(self.vocabulary & other.vocabulary)
        overlap = shared / max(1, min(len(self.vocabulary), len(other.vocabulary)))
        return len(gaps) == 2 or overlap >= MIN_OVERLAP / (1 + len(gaps))


def group_by_person(pages: list[Page], asked: Name) -> list[list[Page]]:
    """Groups keep the pages' order. A page joins a group only if it matches that group's first."""
    groups: list[tuple[Identity, list[Page]]] = []
    for page in pages:
        identity = Identity.of(page, asked)
        for first, members in groups:
            if first.is_same(identity):
                members.append(page)
                break
        else:
            groups.append((identity, [page]))
    return [members for _, members in groups]
