"""Choosing what a word refers back to: the most salient earlier mention of a sort that fits."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from shared.contracts.blocks import Span
from shared.contracts.excerpts import Excerpt
from shared.contracts.references import Reference, Referent, Sort
from shared.contracts.result import Evidence
from shared.language.references.mentions import LESSER_SUBJECT, SUBJECT, Mention
from shared.language.references.sorts import (
    INSTITUTIONS,
    PEOPLE,
    TITLES,
    fit,
    narrower,
    sort_of_name,
)
from shared.language.terms import CACHED_WORDS, STOP_WORDS, stem, words

# The share of salience that is left a sentence later, and when the thing is mentioned again.
FADING, REPEATED = 0.5, 0.4
# Standing: for a name in the title or a heading, for each time as a subject, and at most.
TITLED, PER_SUBJECT, MAX_STANDING = 0.2, 0.05, 0.4
# Below the first score nothing is chosen. A sure choice has the second, and leads by the factor.
MIN_SCORE, SURE_SCORE, SURE_LEAD = 0.1, 0.18, 1.4
# A pronoun prefers what its own sentence has mentioned by this factor.
NEARBY = 1.3
# "The ship" prefers what has been called one by this factor.
CALLED_SO = 3.0
MAX_CARRIED = 8
MAX_TITLE_WORDS = 5


@lru_cache(CACHED_WORDS)
def name_words(name: str) -> tuple[str, ...]:
    """Without titles and small words, unless nothing else is left."""
    said = words(name)
    return tuple([w for w in said if w not in TITLES and w not in STOP_WORDS] or said)


@dataclass(slots=True, eq=False)
class _Entity:
    """A `Referent` while it changes. Its mention is cited only if it is needed."""

    name: str
    sort: Sort
    is_name: bool
    cited: Evidence | None = None
    salience: float = 0.0
    standing: float = 0.0
    nouns: frozenset[str] = frozenset()
    place: tuple[Excerpt, Span, Span] | None = None
    known_as: set[str] = field(default_factory=set)

    def citation(self) -> Evidence | None:
        if self.place:
            excerpt, span, sentence = self.place
            self.cited, self.place = excerpt.cite(*span, excerpt.text[slice(*sentence)]), None
        return self.cited


class Resolver:
    """Reads a document's sentences in order. `earlier` is what another had in mind by then."""

    def __init__(self, earlier: Iterable[Referent] = ()) -> None:
        self._entities = [
            _Entity(**vars(referent), known_as=set(name_words(referent.name)))
            for referent in earlier
        ]
        self._titled: set[str] = set()

    def under(self, title: str, headings: Sequence[str]) -> None:
        """A title that is a name can be referred to, even if the text never gives it."""
        self._titled = set(name_words(" ".join((title, *headings))))
        for heading in (title, *headings):
            name = heading.partition(" (")[0]
            said = name_words(name)
            is_name = 0 < len(said) <= MAX_TITLE_WORDS and all(
                word[0].isupper() for word in name.split() if len(word) > 3
            )
            if is_name and (heading == title or len(said) > 1) and not self._known(said, "unknown"):
                sort = sort_of_name(words(name))
                self._entities.append(_Entity(name, sort, True, standing=TITLED, known_as={*said}))

    def read(self, excerpt: Excerpt, sentence: Span, found: Sequence[Mention]) -> list[Reference]:
        for entity in self._entities:
            entity.salience *= FADING
        self._entities = [e for e in self._entities if e.is_name or e.salience >= MIN_SCORE]
        references, here = [], dict[int | None, _Entity]()
        for mention in _subject_first(excerpt.text, found):
            if not mention.refers_back:
                meant = self._introduce(excerpt, sentence, mention)
            elif choice := self._choose(mention, here):
                meant, is_sure = choice
                references.append(
                    Reference(
                        start=mention.start,
                        end=mention.end,
                        name=meant.name,
                        cited=meant.citation(),
                        is_sure=is_sure,
                    )
                )
            else:
                continue
            here.setdefault(mention.start, meant)
            _recall(meant, mention)
        return sorted(references, key=lambda reference: reference.start)

    def in_mind(self) -> list[Referent]:
        """The names that a later sentence is likeliest to refer to."""
        names = (entity for entity in self._entities if entity.is_name)
        return [
            Referent(
                name=entity.name,
                cited=entity.citation(),
                sort=entity.sort,
                salience=round(entity.salience, 3),
                standing=round(entity.standing, 3),
                nouns=entity.nouns,
            )
            for entity in sorted(names, key=lambda e: -e.salience - e.standing)[:MAX_CARRIED]
        ]

    def _introduce(self, excerpt: Excerpt, sentence: Span, mention: Mention) -> _Entity:
        text = excerpt.text[mention.start : mention.end]
        said = name_words(text)
        entity = self._known(said, mention.sort) if mention.is_name else None
        if not mention.is_name and text[:4].lower() == "the " and len(said) == 1:
            # "The collection" is what has been called one.
            noun = stem(said[0])
            if called := [e for e in self._entities if noun in e.nouns]:
                return max(called, key=lambda e: e.salience + e.standing)
        if entity is None:
            entity = _Entity(text, mention.sort, mention.is_name)
            entity.standing = (
                TITLED if mention.is_name and self._titled.issuperset(said[-2:]) else 0
            )
            self._entities.append(entity)
        # The latest mention is quoted, unless it is only a part of the name.
        is_whole = len(said) >= min(2, len(entity.known_as)) and entity.known_as >= {*said[:-2]}
        if is_whole or not (entity.place or entity.cited):
            entity.name, entity.place = text, (excerpt, (mention.start, mention.end), sentence)
        entity.known_as.update(said)
        return entity

    def _known(self, said: tuple[str, ...], sort: Sort) -> _Entity | None:
        """Whose name this is, whole or in part. "Curie" is the Curie who is most in mind."""
        same = [
            entity
            for entity in self._entities
            if entity.is_name
            and not entity.known_as.isdisjoint(said)
            and (entity.known_as.issuperset(said) or _lengthens(entity, said))
            and {sort, entity.sort} != {"man", "woman"}
            and _may_shorten(entity, said)
        ]
        return max(same, key=lambda e: e.salience + e.standing, default=None)

    def _choose(
        self, mention: Mention, here: dict[int | None, _Entity]
    ) -> tuple[_Entity, bool] | None:
        """With whether it is sure. `here` has those of its sentence so far, by their starts."""
        nearby = here.values() if not mention.nouns else ()
        scored = [
            (_score(mention, entity) * (NEARBY if entity in nearby else 1), entity)
            for entity in self._entities
            if entity is not here.get(mention.unlike)
        ]
        scored.sort(key=lambda pair: -pair[0])
        if not scored or scored[0][0] < MIN_SCORE:
            return None
        (score, best), rival = scored[0], scored[1][0] if len(scored) > 1 else 0.0
        is_a_guess = mention.sort == "thing" and mention.nouns and not _is_called_so(mention, best)
        return best, score >= max(SURE_LEAD * rival, SURE_SCORE) and not is_a_guess


def _lengthens(entity: _Entity, said: tuple[str, ...]) -> bool:
    """A fuller name for the same one. The Curie Institute is not Curie."""
    known = name_words(entity.name)
    return known[-1] == said[-1] and set(known) <= set(said)


def _may_shorten(entity: _Entity, said: tuple[str, ...]) -> bool:
    """By its first or last word. Ohio is not the Ohio State University's last."""
    known = name_words(entity.name)
    return said[-1] == known[-1] or (said[0] == known[0] and entity.sort not in ("place", "thing"))


def _score(mention: Mention, entity: _Entity) -> float:
    weight = entity.salience + entity.standing
    if not mention.nouns:
        return weight * fit(mention.sort, entity.sort)
    if not entity.is_name or entity.sort in PEOPLE:
        return 0.0
    if _is_called_so(mention, entity):
        return CALLED_SO * max(weight, MIN_SCORE)
    if entity.known_as & INSTITUTIONS:
        return 0.0
    # Any name might be a film's or a ship's, so only the title's is taken for one.
    is_possible = mention.sort != "thing" or entity.standing >= TITLED
    return weight * fit(mention.sort, entity.sort) * is_possible


def _is_called_so(mention: Mention, entity: _Entity) -> bool:
    return bool(mention.nouns & {*entity.nouns, *map(stem, entity.known_as)})


def _recall(entity: _Entity, mention: Mention) -> None:
    entity.salience = max(entity.salience, REPEATED * entity.salience + mention.weight)
    entity.nouns |= mention.nouns
    if mention.weight >= LESSER_SUBJECT and entity.is_name:
        entity.standing = min(MAX_STANDING, entity.standing + PER_SUBJECT)
    # The parser takes rare names for places, and a page's own subject is often a rare name.
    is_doubtful = mention.sort == "place" and entity.standing >= TITLED and not mention.nouns
    if mention.sort in PEOPLE or not (mention.refers_back or is_doubtful):
        entity.sort = narrower(entity.sort, mention.sort)


def _subject_first(text: str, found: Sequence[Mention]) -> list[Mention]:
    """In "After his return, Bo resigned" the pronoun looks ahead to the subject."""
    subject = next((m for m in found if m.weight == SUBJECT), None)
    if subject and subject.is_name and text[max(0, subject.start - 2) : subject.start] == ", ":
        return [subject, *(mention for mention in found if mention is not subject)]
    return list(found)
