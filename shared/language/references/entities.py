"""Someone or something that a text has mentioned, and how well it fits a word that refers back."""

from dataclasses import dataclass, field
from functools import lru_cache

from shared.contracts.blocks import Span
from shared.contracts.excerpts import Excerpt
from shared.contracts.references import Sort
from shared.contracts.result import Evidence
from shared.language.references.mentions import LESSER_SUBJECT, Mention
from shared.language.references.sorts import INSTITUTIONS, PEOPLE, TITLES, fit, narrower
from shared.language.terms import CACHED_WORDS, STOP_WORDS, stem, words

# The share of its salience that a thing keeps when it is mentioned again.
REPEATED = 0.4
# Standing: for a name in the title or a heading, for each time as a subject, and at most.
TITLED, PER_SUBJECT, MAX_STANDING = 0.2, 0.05, 0.4
# "The ship" prefers what has been called one by this factor, however long ago that was.
CALLED_SO, MIN_WEIGHT = 3.0, 0.1
# "She" keeps this share of its fit for each "he" that was taken to mean the same person.
OTHER_SEX = 0.25

_LEANINGS: dict[Sort, int] = {"man": 1, "woman": -1}


@lru_cache(CACHED_WORDS)
def name_words(name: str) -> tuple[str, ...]:
    """Without titles and small words, unless nothing else is left."""
    said = words(name)
    return tuple([w for w in said if w not in TITLES and w not in STOP_WORDS] or said or [name])


@dataclass(slots=True, eq=False)
class Entity:
    """A `Referent` while it changes. `place` is its mention, which is cited only if need be."""

    name: str
    sort: Sort
    is_name: bool
    cited: Evidence | None = None
    salience: float = 0.0
    standing: float = 0.0
    nouns: frozenset[str] = frozenset()
    leaning: int = 0
    place: tuple[Excerpt, Span, Span] | None = None
    known_as: set[str] = field(default_factory=set)

    @property
    def weight(self) -> float:
        return self.salience + self.standing

    def citation(self) -> Evidence | None:
        if self.place:
            excerpt, span, sentence = self.place
            self.cited, self.place = excerpt.cite(*span, excerpt.text[slice(*sentence)]), None
        return self.cited

    def is_named(self, said: tuple[str, ...], sort: Sort) -> bool:
        """By a part of its name, or a fuller one. The Curie Institute is not Curie."""
        if not self.is_name or self.known_as.isdisjoint(said):
            return False
        if {sort, self.sort} == {"man", "woman"}:
            return False
        own = name_words(self.name)
        if own[-1] == said[-1]:
            return self.known_as.issuperset(said) or set(own) <= set(said)
        is_first_name = said[0] == own[0] and self.sort not in ("place", "thing")
        return is_first_name and self.known_as.issuperset(said)

    def score(self, mention: Mention) -> float:
        """How likely it is that the mention refers back to this."""
        if not mention.nouns:
            agreement = self.leaning * _LEANINGS.get(mention.sort, 0)
            sort = mention.sort if agreement > 0 else self.sort
            return self.weight * fit(mention.sort, sort) * OTHER_SEX ** max(-agreement, 0)
        if not self.is_name or self.sort in PEOPLE:
            return 0.0
        if self._is_called_so(mention):
            return CALLED_SO * max(self.weight, MIN_WEIGHT)
        # Any name might be a film's or a ship's, so only the title's is taken for one.
        if self.known_as & INSTITUTIONS or (mention.sort == "thing" and not self._may_be_a_work):
            return 0.0
        return self.weight * fit(mention.sort, self.sort)

    def is_a_guess(self, mention: Mention) -> bool:
        """Nothing but its place speaks for it: it is not known to be a person, or a ship."""
        if mention.nouns:
            return mention.sort == "thing" and not self._is_called_so(mention)
        return mention.sort in PEOPLE and self.sort == "unknown" and self.standing < TITLED

    def recall(self, mention: Mention) -> None:
        """Bring it to mind again, and learn from the mention what sort of thing it is."""
        if not mention.refers_back:
            # The parser takes rare names for places, and a page's own subject often has one.
            if mention.sort != "place" or self.standing < TITLED or mention.nouns:
                self.sort = narrower(self.sort, mention.sort)
        elif mention.sort in PEOPLE and not self.is_a_guess(mention):
            self.sort = narrower(self.sort, "person")
            self.leaning += _LEANINGS[mention.sort]
        self.salience = max(self.salience, REPEATED * self.salience + mention.weight)
        if not (mention.refers_back and self.is_a_guess(mention)):
            self.nouns |= mention.nouns
        if mention.weight >= LESSER_SUBJECT and self.is_name:
            self.standing = min(MAX_STANDING, self.standing + PER_SUBJECT)

    @property
    def _may_be_a_work(self) -> bool:
        return self.standing >= TITLED and self.sort in ("thing", "unknown")

    def _is_called_so(self, mention: Mention) -> bool:
        return bool(mention.nouns & {*self.nouns, *map(stem, self.known_as)})
