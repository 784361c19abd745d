"""Passages that say "she" or "the company" for a name that an earlier passage gives."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from shared.contracts.excerpts import Passage
from shared.documents.references import in_mind_after, reaches_back, references_in, with_names
from shared.documents.stemming import path_stems, stemmed, text_stems
from shared.language.references.sorts import NOUNS, PRONOUNS
from shared.language.terms import content_terms, stem
from shared.search.lookups import stretch
from shared.search.protocol import Index
from shared.search.queries import AnyOf, Filter, Term, in_words

# How far back a referent is looked for, beside the document's first passage.
REACH_CHARACTERS = 2500
# So many documents are searched for what follows a name, and so many passages taken from each.
FOLLOWED_DOCUMENTS, FOLLOWERS = 2, 2
# Of the best passages by their words, so many are looked at for a name.
NAMING_PASSAGES = 5
# A passage with this share of the question leaves nothing to look for.
COMPLETE = 0.9

_REFERRING = AnyOf([in_words(stem(word)) for word in (*PRONOUNS, *NOUNS)], scores=False)
_CAPITALISED = re.compile(
    r"\b[A-ZÀ-Þ][\w'’-]+(?: [A-Z][\w'’-]+)+|(?<=[a-z,] )[A-Z][\w'’-]+|^[A-Z]\w+"
)


def with_earlier(passage: Passage, index: Index) -> Passage:
    """With the names that its document has left in mind, if it may refer to one."""
    if passage.earlier or not reaches_back(passage):
        return passage
    first = max(0, passage.start - REACH_CHARACTERS)
    before = stretch(index, passage.document_id, first, passage.start - 1)
    opening = (
        index.search([], 1, Filter(passage.document_id, range(min(first, 200)))) if first else []
    )
    return passage.but(earlier=in_mind_after(opening + before))


def with_pronoun(question: str, passage: Passage) -> str:
    """The question with a name as the passage has it: "what did she found"."""
    said = question.split()
    for reference in passage.references:
        name = set(content_terms(reference.name))
        if places := [i for i, word in enumerate(said) if name.intersection(content_terms(word))]:
            said[places[0]] = passage.text[reference.start : reference.end].lower()
            return " ".join(word for i, word in enumerate(said) if i not in places[1:])
    return question


@dataclass(frozen=True)
class PronounSearch:
    """`weights` are the question's terms' shares, and `terms` its query."""

    index: Index
    weights: Mapping[str, float]
    terms: Sequence[Term]

    def followers(self, found: Sequence[Passage]) -> list[Passage]:
        """Passages whose pronouns stand for a name of the question that one of `found` gives.

        Each has its references, the name among its stems, and the score that the name would add.
        """
        best = list(map(stemmed, found[:NAMING_PASSAGES]))
        held = [self.weights.keys() & {*path_stems(p), *text_stems(p)} for p in best]
        if any(self._share(terms) >= COMPLETE and len(terms) > 2 for terms in held):
            return []
        naming: dict[str, tuple[Passage, set[str], set[str]]] = {}
        for passage, terms in zip(best, held, strict=True):
            if len(naming) < FOLLOWED_DOCUMENTS and (name := self._name_in(passage)):
                naming.setdefault(passage.document_id, (passage, name, terms))
        return [each for source in naming.values() for each in self._following(*source)]

    def _name_in(self, passage: Passage) -> set[str]:
        """The question's terms that it has as a name. Those of its headings find it already."""
        named = content_terms(" ".join(_CAPITALISED.findall(passage.text)))
        return (self.weights.keys() & named) - set(path_stems(passage))

    def _following(self, source: Passage, name: set[str], held: set[str]) -> list[Passage]:
        lacking = [term for term in self.terms if not held.issuperset(term.words)]
        if not lacking and held != name:
            return []
        after = range(source.start + 1, source.start + len(source.text) + 4 * REACH_CHARACTERS)
        query = [AnyOf(lacking), _REFERRING] if lacking else [_REFERRING]
        resolved = []
        for passage in self.index.search(query, FOLLOWERS, Filter(source.document_id, after)):
            passage = stemmed(passage)
            own = self.weights.keys() & {*path_stems(passage), *text_stems(passage)}
            is_better = self._share(own | name) > self._share(held) or not lacking
            if name - own and is_better and (passage := with_earlier(passage, self.index)).earlier:
                references = references_in(passage)
                meant = {term for each in references for term in content_terms(each.name)}
                if gained := (meant & name) - own:
                    score = source.score * self._share(own | gained) / self._share(held)
                    resolved.append(with_names(passage, references, self.weights).but(score=score))
        return resolved

    def _share(self, terms: set[str]) -> float:
        return sum(self.weights[term] for term in terms)
