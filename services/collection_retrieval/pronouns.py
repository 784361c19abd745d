"""Passages that say "she" or "the company" for a name that an earlier passage gives."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from shared.contracts.excerpts import Passage
from shared.contracts.findings import Analysis
from shared.documents.bearing import bearing_sentences, capitalised_terms, reaches_back
from shared.documents.references import in_mind_after, references_in, with_names
from shared.documents.stemming import path_stems, sentence_stems, stemmed, text_stems
from shared.language.references.sorts import NOUNS, PRONOUNS
from shared.language.terms import content_terms, stem
from shared.search.lookups import stretch
from shared.search.protocol import Index
from shared.search.queries import AnyOf, Filter, Term, in_words

# A referent is looked for in the passages that begin this far back, and in the document's opening.
REACH_CHARACTERS, OPENING_SENTENCES = 1600, 3
# A pronoun for a name is looked for this far after it.
FOLLOWED_CHARACTERS = 10_000
# Of the best passages by their words, so many are looked at for a name. So many of their documents
# are searched for what follows it, and so many passages are taken from each.
NAMING_PASSAGES, FOLLOWED_DOCUMENTS, FOLLOWERS = 4, 2, 2
# A passage with this share of the question leaves nothing to look for.
COMPLETE = 0.85

_REFERRING = AnyOf([in_words(stem(word)) for word in (*PRONOUNS, *NOUNS)], scores=False)


@dataclass(frozen=True)
class PronounSearch:
    """`weights` are the shares of the question's terms, and `terms` are its query."""

    index: Index
    analysis: Analysis
    weights: Mapping[str, float]
    terms: Sequence[Term]

    def followers(self, best: Sequence[Passage]) -> list[Passage]:
        """Passages whose pronouns stand for a name of the question that one of the best gives.

        Each has its references, the name among its stems, and the score that the name would add.
        """
        # A question that is only a name is about all that is said of it.
        if len(self.weights) > 2 and any(self._share(self._held(p)) >= COMPLETE for p in best):
            return []
        naming: dict[str, tuple[Passage, set[str]]] = {}
        for passage in best:
            # A name in the title or a heading finds the later passages by itself.
            unheaded = self._held(passage).difference(path_stems(passage))
            is_new = len(naming) < FOLLOWED_DOCUMENTS and passage.document_id not in naming
            if is_new and unheaded and (name := unheaded & capitalised_terms(passage.text)):
                naming[passage.document_id] = passage, name
        return [each for source in naming.values() for each in self._following(*source)]

    def with_earlier(self, passage: Passage) -> Passage:
        """With the names that its document has left in mind, if the question may need them."""
        if passage.earlier or not passage.start:
            return passage
        bearing = bearing_sentences(passage, self.analysis, self.weights)
        return self._after_earlier(passage) if reaches_back(passage, bearing) else passage

    def wording_for(self, follower: Passage) -> str:
        """The question with the name as this passage has it: "what did she found"."""
        said = self.analysis.text.split()
        for reference in follower.references:
            name = set(content_terms(reference.name))
            if places := [i for i, word in enumerate(said) if name & {*content_terms(word)}]:
                said[places[0]] = follower.text[reference.start : reference.end].lower()
                return " ".join(word for i, word in enumerate(said) if i not in places[1:])
        return self.analysis.text

    def _following(self, source: Passage, name: set[str]) -> Iterator[Passage]:
        held = self._held(source)
        lacking = [term for term in self.terms if not held.issuperset(term.words)]
        is_only_a_name = self.weights.keys() == name
        if not (is_only_a_name or self._share(held) < COMPLETE):
            return
        after = range(source.start + 1, source.start + len(source.text) + FOLLOWED_CHARACTERS)
        query = [_REFERRING] if is_only_a_name else [AnyOf(lacking), _REFERRING]
        for passage in self.index.search(query, FOLLOWERS, Filter(source.document_id, after)):
            passage = stemmed(passage)
            own = self._held(passage)
            # Only a sentence that would then be closer to the question than the source is.
            hopeful = [
                number
                for number, terms in enumerate(sentence_stems(passage))
                if is_only_a_name or self._share(name | (own & {*terms})) > self._share(held)
            ]
            if name - own and reaches_back(passage, hopeful):
                passage = self._after_earlier(passage)
                references = references_in(passage)
                meant = {term for each in references for term in content_terms(each.name)}
                if gained := (meant & name) - own:
                    share = min(self._share(own | gained), 1.0) / self._share(held)
                    named = with_names(passage, references, self.weights)
                    yield named.but(score=source.score * share)

    def _after_earlier(self, passage: Passage) -> Passage:
        first = max(0, passage.start - REACH_CHARACTERS)
        before = stretch(self.index, passage.document_id, first, passage.start - 1)
        opening = self.index.search([], 1, Filter(passage.document_id, range(min(first, 200))))
        opening = [each.keeping(range(OPENING_SENTENCES)) for each in opening]
        return passage.but(earlier=in_mind_after(opening + before))

    def _held(self, passage: Passage) -> set[str]:
        return self.weights.keys() & {*path_stems(passage), *text_stems(passage)}

    def _share(self, terms: set[str]) -> float:
        return sum(self.weights[term] for term in sorted(terms))
