"""Finding a question's main verb and its subject, by the order of its words."""

from collections.abc import Sequence
from typing import NamedTuple

from services.question_analysis.lexicon import Lexicon
from shared.language.qplm.tree import Token
from shared.language.questions import BE, QUESTION_WORDS

DO = frozenset({"do", "does", "did"})
HAVE = frozenset({"has", "have", "had"})
MODALS = frozenset("can ca could will wo would shall should must may might".split())
_HELPERS = BE | DO | HAVE | MODALS
_BETWEEN = frozenset(
    "not n't never be been being have ever also first once later then still".split()
)
ADVERBS = frozenset({"when", "where", "why", "how"})
PREPOSITIONS = frozenset(
    """about after against among around as at before between by during for from in into near of
    on onto over since through to under until upon with within without""".split()
)
_PARTICLES = frozenset("up down out off back away early late twice again".split())
PHRASE_ENDS = PREPOSITIONS | QUESTION_WORDS | {"that", "and", "or", "while", "because", "if"}
_DETERMINERS = frozenset("the a an his her its their this these 's".split())
_PRONOUNS = frozenset("he she it they".split())
_AFTER_VERB = _DETERMINERS | PHRASE_ENDS | _PRONOUNS


class Frame(NamedTuple):
    """`subject` is None if the question word is the subject."""

    verb: int
    helpers: list[str]
    subject: range | None


class WordOrder(NamedTuple):
    """`said` are the tokens in lower case. The parser's tags only settle doubts."""

    tokens: Sequence[Token]
    said: list[str]
    lexicon: Lexicon

    def frame(self, wh: int) -> Frame | None:
        said = self.said
        if said[wh] in ADVERBS - {"how"} and said[wh + 1] not in _HELPERS:
            return None
        for at in range(wh + 1, len(said)):
            if said[at] in _HELPERS:
                return self._after_helper(at, said[wh] in ADVERBS and at == wh + 1)
            if self._is_finite(at, wh):
                return Frame(at, [], None)
        return None

    def past_verb(self, verb: int) -> int:
        """Where the object begins: after "set up", "wrote and directed" or "left early"."""
        said, at = self.said, verb + 1
        if at + 1 < len(said) and said[at] == "and" and "v" in self.lexicon.tags(said[at + 1]):
            at += 2
        while at < len(said) and (said[at] in _PARTICLES or self._is_adverb(at)):
            at += 1
        return at

    def _is_finite(self, at: int, wh: int) -> bool:
        word, said = self.said[at], self.said
        if "v" not in self.lexicon.tags(word) or said[at - 1] in _DETERMINERS | PREPOSITIONS:
            return False
        if word.endswith("ing") or word in PHRASE_ENDS or self._is_adverb(at):
            return False
        if said[wh] == "who" or said[at - 1] in ("which", "whose", "how", "many"):
            return said[wh] == "who"
        # In "Which armed group did Bo lead?" a helper is still to come.
        ends = (i for i in range(at + 1, len(said)) if said[i] in _AFTER_VERB)
        if not _HELPERS.isdisjoint(said[at + 1 : next(ends, len(said))]):
            return False
        is_inflected = at > wh + 1 and base_form(word, self.lexicon) not in (
            word,
            word[:-1],
            word[:-2],
        )
        return self.tokens[at].is_verb or is_inflected

    def _after_helper(self, helper: int, must_invert: bool) -> Frame | None:
        said = self.said
        at = helper + 1
        while at < len(said) and self._is_adverb(at):
            at += 1
        helpers = [said[helper], *(w for w in said[helper + 1 : at] if w in ("be", "been", "have"))]
        is_negative = not {"not", "n't"}.isdisjoint(said[helper:at])
        may_stand = not must_invert and (said[helper] not in DO or is_negative)
        if at < len(said) and may_stand and self._fits(at, helpers) and self._is_plainly_verb(at):
            return Frame(at, helpers, None)
        fitting: list[tuple[int, list[str]]] = []
        for i in range(at + 1, len(said)):
            # The subject may hold a preposition, as in "Where was the mill in Leeds built?".
            is_over = said[i] in PHRASE_ENDS - {"of"} and any(self._may_lead(v) for v, _ in fitting)
            if is_over or said[i] in QUESTION_WORDS or said[i] == "that":
                break
            more = [w for w in said[max(at, i - 2) : i] if w in ("be", "been", "have")]
            if said[i - 1] not in _DETERMINERS | PREPOSITIONS and self._fits(i, helpers + more):
                fitting.append((i, helpers + more))
        places = {verb for verb, _ in fitting}
        # Of "... High School plan to", the first is a noun.
        fitting = [(v, chain) for v, chain in fitting if v + 1 not in places or self._is_verby(v)]
        likely = [each for each in fitting if self._is_plainly_verb(each[0])]
        for verb, chain in (likely or fitting[::-1] * (said[helper] not in BE | HAVE))[:1]:
            end = verb
            while end > at + 1 and self._is_adverb(end - 1):
                end -= 1
            return Frame(verb, chain, range(at, end))
        return None

    def _fits(self, at: int, helpers: list[str]) -> bool:
        """Whether the word has the form of verb that the last helper takes."""
        word = self.said[at]
        if word in PHRASE_ENDS or self._is_adverb(at):
            return False
        if helpers[-1] in DO | MODALS:
            is_unknown = self.tokens[at].is_verb and not self.lexicon.tags(word)
            return word in self.lexicon.counts["v"] or is_unknown
        is_inflected = base_form(word, self.lexicon) != word and not word.endswith("s")
        return "v" in self.lexicon.tags(word) and (is_inflected or self.tokens[at].tag == "VBN")

    def _may_lead(self, at: int) -> bool:
        """Whether it could be the verb of the whole question, as no later word is plainly one."""
        later = range(at + 1, len(self.said))
        return self._is_plainly_verb(at) or not any(map(self._is_verby, later))

    def _is_verby(self, at: int) -> bool:
        return self.lexicon.tags(self.said[at]).startswith("v") and self.said[at - 1] != "and"

    def _is_plainly_verb(self, at: int) -> bool:
        return self.tokens[at].is_verb or self.lexicon.tags(self.said[at]) == "v"

    def _is_adverb(self, at: int) -> bool:
        word, tags = self.said[at], self.lexicon.tags(self.said[at])
        if word in PHRASE_ENDS:
            return False
        return word in _BETWEEN or tags == "r" or (word.endswith("ly") and "r" in tags)


def base_form(verb: str, lexicon: Lexicon) -> str:
    return lexicon.irregular["v"].get(verb) or lexicon.lemma(verb, "v") or verb
