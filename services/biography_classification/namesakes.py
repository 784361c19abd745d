"""Telling apart the biographies of people who share a name."""

import re
from dataclasses import dataclass

from shared.contracts.job import Snippet
from shared.language.people.names import Name, is_full_mention, mentions
from shared.language.terms import content_terms

COMPARED_CHARACTERS = 2500
# With no dates to go by, two pages are one person's if they share this much of their vocabulary.
MIN_OVERLAP = 0.22

# A shorter span after a name is more likely a reign or a term of office.
_LIFETIMES = range(15, 115)
_YEAR = r"\b(\d{3,4})\b"
_LIFE_SPAN = re.compile(rf"\([^()]*?{_YEAR}[^()\d]{{0,50}}[-–—][^()]*?{_YEAR}")
_BORN = re.compile(
    r"\b(?:[Bb]orn|b\.)(?:[^;.]|\.(?=,)|(?<=\b[A-Za-z])\.){0,90}?\b(1\d{3}|20\d\d)\b"
)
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
    def of(cls, page: Snippet, asked: Name) -> "Identity":
        text = page.text[:COMPARED_CHARACTERS]
        named = [m for m in mentions(text[:1500]) if is_full_mention(asked, m.name)]
        spans = (_LIFE_SPAN.search(text, m.end, m.end + 220) for m in named[:3])
        born: int | None = None
        died: int | None = None
        if span := next((s for s in spans if s and int(s[2]) - int(s[1]) in _LIFETIMES), None):
            born, died = int(span[1]), int(span[2])
        elif birth := _BORN.search(text):
            born = int(birth[1])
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


def group_by_person(pages: list[Snippet], asked: Name) -> list[list[Snippet]]:
    """Groups keep the pages' order. A page joins a group only if it matches that group's first."""
    groups: list[tuple[Identity, list[Snippet]]] = []
    for page in pages:
        identity = Identity.of(page, asked)
        for first, members in groups:
            if first.is_same(identity):
                members.append(page)
                break
        else:
            groups.append((identity, [page]))
    return [members for _, members in groups]
