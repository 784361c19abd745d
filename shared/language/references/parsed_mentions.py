"""A parsed sentence's names, noun phrases and pronouns."""

from collections.abc import Iterator

from shared.contracts.references import Sort
from shared.language.qplm.annotation import ENTITIES, Annotation
from shared.language.qplm.names import name_at
from shared.language.references.mentions import (
    LESSER_SUBJECT,
    OBJECT,
    OTHER,
    SUBJECT,
    Mention,
    is_empty_it,
)
from shared.language.references.sorts import NOUNS, PRONOUNS, TITLES, narrower, sort_of_name
from shared.language.terms import words

_SUBJECTS = ("nsubj", "nsubjpass")
_OBJECTS = ("dobj", "dative")
_MODIFIERS = ("compound", "amod", "nmod", "nummod", "det", "poss")
# The parser takes many a surname for an organisation, so that type says nothing.
_BY_ENTITY: dict[str, Sort] = {
    "PERSON": "person",
    "GPE": "place",
    "LOC": "place",
    "FAC": "thing",
    "EVENT": "thing",
    "WORK_OF_ART": "thing",
}
_NEVER_MEANT = ("DATE", "TIME", "MONEY", "PERCENT", "QUANTITY", "NORP", "LANGUAGE")


class ParsedMentions:
    def __init__(self, annotation: Annotation) -> None:
        self._parse = annotation
        self._people = {t.answer for t in annotation.triples if t.label in ("Who", "Whom")}

    def of(self, sentence: range) -> Iterator[Mention]:
        parse = self._parse
        for at in sentence:
            tag = parse.tags[at]
            if tag.startswith("PRP"):
                yield from self._pronoun(at)
            elif not tag.startswith("NN") or parse.dependencies[at] in ("compound", "nmod", "amod"):
                continue
            elif self._entity(at) not in _NEVER_MEANT:
                yield from self._name(at) if tag.startswith("NNP") else self._noun(at)
                yield from self._pair(at)

    def _pronoun(self, at: int) -> Iterator[Mention]:
        parse = self._parse
        sort = PRONOUNS.get(parse.word(at).lower())
        if sort and not is_empty_it(parse.text, parse.starts[at]):
            weight, unlike = max(self._weight(at), OBJECT), self._own_subject(at)
            span = parse.starts[at], parse.ends[at]
            yield Mention(*span, weight, sort, refers_back=True, unlike=unlike)

    def _name(self, at: int) -> Iterator[Mention]:
        parse = self._parse
        first, last = name_at(parse, at)
        name = words(parse.text[parse.starts[first] : parse.ends[last]])
        if not name:
            return
        nouns = self._descriptions(at)
        sort = sort_of_name(name)
        for noun in nouns:
            word = parse.word(noun).lower()
            sort = narrower(sort, TITLES.get(word) or NOUNS.get(word, sort))
        guess = _BY_ENTITY.get(self._entity(at), "unknown")
        if any(parse.word(i).lower() == "the" for i in parse.dependents(at, "det")):
            # "The" before a name alone is seldom a person's, whatever the parser makes of it.
            is_bare = not parse.dependents(at, "amod") and all(noun > at for noun in nouns)
            guess = "unknown" if guess == "person" and is_bare else guess
            if not nouns and parse.tags[at] == "NNPS":
                guess = "several"
            elif not nouns and guess == "unknown":
                guess = "group"
        sort = narrower(sort, guess)
        called = frozenset(parse.terms[noun] for noun in nouns)
        span = parse.starts[first], parse.ends[last]
        yield Mention(*span, self._weight(at), sort, is_name=True, nouns=called)

    def _noun(self, at: int) -> Iterator[Mention]:
        parse = self._parse
        word, weight = parse.word(at).lower(), self._weight(at)
        if any(parse.tags[i].startswith("NNP") for i in parse.dependents(at, "appos")):
            return
        others = [i for i in parse.children[at] if parse.dependencies[i] not in ("case", "punct")]
        if word in NOUNS and [parse.word(i).lower() for i in others] == ["the"]:
            span, nouns = (parse.starts[others[0]], parse.ends[at]), frozenset({parse.terms[at]})
            yield Mention(*span, weight, NOUNS[word], False, True, nouns, self._own_subject(at))
        elif weight >= OBJECT and parse.dependencies[at] != "appos":
            sort: Sort = TITLES.get(word) or ("unknown" if at in self._people else "thing")
            first = min([at, *parse.dependents(at, *_MODIFIERS)])
            span = parse.starts[parse.phrase(first, at)[0] if first < at else at], parse.ends[at]
            yield Mention(*span, weight, "several" if parse.tags[at] == "NNS" else sort)

    def _pair(self, at: int) -> Iterator[Mention]:
        """ "Ana and Bo" are a "they"."""
        parse = self._parse
        joined = parse.conjuncts(at)
        if len(joined) > 1 and parse.dependencies[at] != "conj" and parse.tags[at] == "NNP":
            span = parse.starts[name_at(parse, at)[0]], parse.ends[max(joined)]
            yield Mention(*span, self._weight(at), "several")

    def _weight(self, at: int) -> float:
        parse = self._parse
        head, dependency = parse.heads[at], parse.dependencies[at]
        if dependency == "appos" and not parse.tags[head].startswith("NNP"):
            return self._weight(head)
        clauses = parse.dependents(at, "relcl")
        if dependency not in _SUBJECTS and any(map(self._has_who, clauses)):
            return LESSER_SUBJECT
        if dependency in _SUBJECTS:
            is_main = parse.dependencies[head] in ("ROOT", "conj")
            return SUBJECT if is_main else LESSER_SUBJECT
        if dependency == "poss":
            return LESSER_SUBJECT if parse.dependencies[head] in _SUBJECTS else OBJECT
        return OBJECT if dependency in _OBJECTS or parse.dependencies[head] == "agent" else OTHER

    def _has_who(self, verb: int) -> bool:
        return any(self._parse.word(i) == "who" for i in self._parse.dependents(verb, *_SUBJECTS))

    def _descriptions(self, name: int) -> list[int]:
        """The nouns of "the yacht Tern", "Tern, a yacht" and "Tern is a yacht"."""
        parse = self._parse
        head, dependency = parse.heads[name], parse.dependencies[name]
        found = parse.dependents(name, "appos", "compound", "nmod")
        found += [head] if dependency == "appos" else []
        found += parse.dependents(head, "attr") if dependency == "nsubj" else []
        return [i for i in found if parse.tags[i] == "NN"]

    def _own_subject(self, at: int) -> int | None:
        """Where the subject of the verb begins, if this is the verb's object."""
        parse = self._parse
        verb, dependency = parse.heads[at], parse.dependencies[at]
        if dependency not in (*_OBJECTS, "pobj"):
            return None
        verb = parse.heads[verb] if dependency == "pobj" else verb
        for label, head, answer in parse.triples:
            if head == verb and label in ("Who", "Subj") and answer != at:
                names = [i for i in parse.dependents(answer, "appos") if parse.tags[i] == "NNP"]
                named = answer if parse.tags[answer] == "NNP" or not names else names[0]
                return parse.starts[name_at(parse, named)[0]]
        return None

    def _entity(self, at: int) -> str:
        return ENTITIES[self._parse.entity_marks[at] // 2]
