"""Choosing what a word refers back to: the most salient earlier mention of a sort that fits."""

import re
from collections.abc import Iterable, Sequence
from operator import attrgetter

from shared.contracts.blocks import Span
from shared.contracts.excerpts import Excerpt
from shared.contracts.references import Reference, Referent, Sort
from shared.language.references.entities import TITLED, Entity, name_words
from shared.language.references.mentions import SUBJECT, Mention
from shared.language.references.sorts import PEOPLE, TITLES, sort_of_name
from shared.language.terms import stem, words

# The share of salience that is left a sentence later.
FADING = 0.5
# Below the first score nothing is chosen. A sure choice has the second, and leads by the factor.
MIN_SCORE, SURE_SCORE, SURE_LEAD = 0.1, 0.18, 1.4
# "He" and "she" reach further back than "it" does.
MIN_PERSON_SCORE = 0.025
# A pronoun prefers what its own sentence has mentioned by this factor.
NEARBY = 1.3
# As a subject, "it" prefers the last sentence's subject by this one.
SAME_SUBJECT = 1.6
# So many names are carried to a later passage, and so many kept in mind while reading.
MAX_CARRIED, MAX_IN_MIND = 8, 40
MAX_TITLE_WORDS = 5

_WEIGHT = attrgetter("weight")
_SOMEONES = re.compile(r"(?:His|Her) (?:[a-z-]+,? ){1,3}")


class Resolver:
    """Reads a document's sentences in order. `earlier` is what another had in mind by then."""

    def __init__(self, earlier: Iterable[Referent] = ()) -> None:
        self._entities = [
            Entity(**vars(referent), known_as=set(name_words(referent.name)))
            for referent in earlier
        ]
        self._titled: set[str] = set()
        self._is_title_a_name = False
        # The Bo of "His father, Bo, was a clerk", if that was the last sentence.
        self._turned_to: Entity | None = None
        self._last_subject: Entity | None = None

    def under(self, title: str, headings: Sequence[str]) -> None:
        """A title that is a name can be referred to, even if the text never gives it."""
        self._titled = set(words(" ".join((title, *headings))))
        for heading in filter(None, (title, *headings)):
            name = heading.partition(" (")[0]
            said, sort = name_words(name), sort_of_name(words(name))
            is_name = len(said) <= MAX_TITLE_WORDS and all(
                word[0].isupper() for word in name.split() if len(word) > 3
            )
            self._is_title_a_name |= is_name
            if is_name and (heading == title or sort != "unknown") and not self._named(said, sort):
                self._entities.append(Entity(name, sort, True, standing=TITLED, known_as={*said}))

    def read(self, excerpt: Excerpt, sentence: Span, found: Sequence[Mention]) -> list[Reference]:
        self._fade()
        references, here = [], dict[int | None, Entity]()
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
                        is_name=meant.is_name,
                        is_sure=is_sure,
                    )
                )
            else:
                continue
            here.setdefault(mention.start, meant)
            meant.recall(mention)
        someones = _SOMEONES.match(excerpt.text, *sentence)
        self._turned_to = here.get(someones.end()) if someones else None
        self._last_subject = next((here.get(m.start) for m in found if m.weight == SUBJECT), None)
        return sorted(references, key=lambda reference: reference.start)

    def in_mind(self) -> list[Referent]:
        """The names that a later sentence is likeliest to refer to."""
        names = sorted((e for e in self._entities if e.is_name), key=_WEIGHT, reverse=True)
        return [
            Referent(
                name=entity.name,
                cited=entity.citation(),
                sort=entity.sort,
                salience=round(entity.salience, 3),
                standing=round(entity.standing, 3),
                nouns=entity.nouns,
                leaning=entity.leaning,
            )
            for entity in names[:MAX_CARRIED]
        ]

    def _fade(self) -> None:
        for entity in self._entities:
            entity.salience *= FADING
        kept = [e for e in self._entities if e.is_name or e.salience >= MIN_SCORE]
        self._entities = sorted(kept, key=_WEIGHT, reverse=True)[:MAX_IN_MIND]

    def _introduce(self, excerpt: Excerpt, sentence: Span, mention: Mention) -> Entity:
        text = excerpt.text[mention.start : mention.end]
        said = name_words(text)
        entity = self._named(said, mention.sort) if mention.is_name else None
        # "The collection" is what has been called one.
        is_bare = not mention.is_name and text[:4].lower() == "the " and len(said) == 1
        if is_bare and (called := [e for e in self._entities if stem(said[0]) in e.nouns]):
            return max(called, key=_WEIGHT)
        if entity is None:
            is_titled = mention.is_name and self._titled.issuperset(said[-2:])
            # Without a title, the subject of its first sentence says what a text is about.
            opens = excerpt.start + sentence[0] == 0 and mention.weight == SUBJECT
            is_titled = is_titled or (opens and mention.is_name and not self._is_title_a_name)
            entity = Entity(text, mention.sort, mention.is_name, standing=TITLED * is_titled)
            self._entities.append(entity)
        # The latest mention is quoted, unless it is only a part of the name, or has extra words.
        is_whole = len(said) >= min(2, len(entity.known_as)) and entity.known_as >= {*said[:-2]}
        if is_whole or not (entity.place or entity.cited):
            entity.name, entity.place = text, (excerpt, (mention.start, mention.end), sentence)
        entity.known_as.update(said)
        return entity

    def _named(self, said: tuple[str, ...], sort: Sort) -> Entity | None:
        """Of two who have the name, "Curie" is the Curie who is most in mind.

        A page keeps the bare name for its own subject, even just after naming a relative.
        """
        same = [entity for entity in self._entities if entity.is_named(said, sort)]
        if len(said) == 1:
            same = [entity for entity in same if entity.standing >= TITLED] or same
        return max(same, key=_WEIGHT, default=None)

    def _choose(
        self, mention: Mention, here: dict[int | None, Entity]
    ) -> tuple[Entity, bool] | None:
        """With whether it is sure. `here` has those of its sentence so far, by their starts."""
        nearby = () if mention.nouns else here.values()
        goes_on = mention.weight == SUBJECT and mention.sort == "thing" and not mention.nouns
        factors = {self._last_subject: SAME_SUBJECT} if goes_on else {}
        scored = [
            (entity.score(mention) * factors.get(entity, NEARBY if entity in nearby else 1), entity)
            for entity in self._entities
            if entity is not here.get(mention.unlike)
        ]
        scored.sort(key=lambda pair: -pair[0])
        if not scored or scored[0][0] < (MIN_PERSON_SCORE if mention.sort in PEOPLE else MIN_SCORE):
            return None
        (score, best), rival = scored[0], scored[1][0] if len(scored) > 1 else 0.0
        is_clear = score >= max(SURE_LEAD * rival, SURE_SCORE) and not best.is_a_guess(mention)
        return best, is_clear and not self._may_have_turned(mention, best)

    def _may_have_turned(self, mention: Mention, best: Entity) -> bool:
        """After "His father, Bo, was a clerk", "he" may be either, however salient the son is."""
        other = self._turned_to
        if other is None or other is best or other.sort not in PEOPLE:
            return False
        return mention.sort in PEOPLE and other.score(mention) > 0


def _subject_first(text: str, found: Sequence[Mention]) -> list[Mention]:
    """In "After his return, Bo resigned" the pronoun looks ahead to the subject.

    In "His father, Bo, resigned" it does not.
    """
    subject = next((m for m in found if m.weight == SUBJECT), None)
    if not (subject and subject.is_name):
        return list(found)
    before = text[max(0, subject.start - 30) : subject.start]
    if not before.endswith(", ") or not TITLES.keys().isdisjoint(words(before)[-1:]):
        return list(found)
    return [subject, *(mention for mention in found if mention is not subject)]
