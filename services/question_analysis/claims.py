"""Who did what to whom, as a question takes it for granted.

The roles are read from the order of the words, which in a question is surer than the parse.
"""

from collections.abc import Sequence
from typing import NamedTuple

from services.question_analysis.lexicon import Lexicon
from shared.contracts.relations import Claim, Party, Role
from shared.language.qplm.annotation import term_of
from shared.language.qplm.tree import Token
from shared.language.questions import BE, QUESTION_WORDS

_DO = frozenset({"do", "does", "did"})
_HAVE = frozenset({"has", "have", "had"})
_MODALS = frozenset("can ca could will wo would shall should must may might".split())
_HELPERS = BE | _DO | _HAVE | _MODALS
_PAST = frozenset({"did", "was", "were", *_HAVE})
_BETWEEN = frozenset(
    "not n't never be been being have ever also first once later then still".split()
)
_ADVERBS = frozenset({"when", "where", "why", "how"})
_PREPOSITIONS = frozenset(
    """about after against among as at before between by during for from in into near of on onto
    over since through to under until upon with within without""".split()
)
_PARTICLES = frozenset("up down out off back away early late twice again".split())
_PHRASE_ENDS = _PREPOSITIONS | QUESTION_WORDS | {"that", "and", "or", "while", "because", "if"}
_DETERMINERS = frozenset("the a an his her its their this these 's".split())
_PRONOUNS = frozenset("he she it they".split())
_NEGATIVES = frozenset("not n't never no neither none nobody nothing".split())
_AFTER_VERB = _DETERMINERS | _PHRASE_ENDS | _PRONOUNS
_OCCASIONS = frozenset("year month day date time century decade age way".split())


class _Frame(NamedTuple):
    """`subject` is None if the question word is the subject."""

    verb: int
    helpers: list[str]
    subject: range | None


def claim_of(tokens: Sequence[Token], lexicon: Lexicon) -> Claim | None:
    """None for a question with no question word at its start, or no verb but "be"."""
    tokens = [token for token in tokens if token.text != "?"]
    said = [token.text.lower() for token in tokens]
    wh = int(len(said) > 1 and said[0] in _PREPOSITIONS)
    if len(said) < 3 or said[wh] not in QUESTION_WORDS:
        return None
    reading = _Reading(tokens, said, lexicon)
    if not (frame := reading.frame(wh)):
        return None
    verb, helpers = said[frame.verb], frame.helpers
    is_bare = bool(helpers) and helpers[-1] in _DO | _MODALS
    lemma = verb if is_bare or verb == "born" else _base(verb, lexicon)
    if lemma in ("be", "have", "do") or not term_of(lemma):
        return None
    is_passive = not BE.union({"be", "been"}).isdisjoint(helpers) and not verb.endswith("ing")
    direct, linked = _after_verb(said, reading.past_verb(frame.verb))
    subject = frame.subject and _party(said[frame.subject.start : frame.subject.stop])
    # The preposition of "To whom ...?" or of "Whom ... to?".
    link = said[0] if wh else said[-1] if said[-1] in _PREPOSITIONS else None
    link = link or next((each for each, party in linked[:1] if party is None), None)
    is_adjunct = said[wh] in _ADVERBS and said[wh + 1] not in ("many", "much")
    is_adjunct = is_adjunct or said[wh + 1] in _OCCASIONS
    asked: Role | None = None
    if frame.subject is None:
        asked = "patient" if is_passive else "agent"
    elif is_passive:
        asked = "agent" if link == "by" and not is_adjunct else None
    elif not (link or is_adjunct or direct):
        asked = "patient"
    doer = next((party for each, party in linked if each == "by"), None) if is_passive else subject
    is_present = verb.endswith("s") or (verb == lemma and said[frame.verb - 1].endswith("s"))
    return Claim(
        verb=term_of(lemma),
        asked=asked,
        agent=doer,
        patient=subject if is_passive else direct,
        others=tuple(party for _, party in linked if party and party != doer),
        is_negated=not _NEGATIVES.isdisjoint(said),
        is_fact=helpers[0] in _PAST if helpers else not is_present,
    )


class _Reading(NamedTuple):
    tokens: Sequence[Token]
    said: list[str]
    lexicon: Lexicon

    def frame(self, wh: int) -> _Frame | None:
        said = self.said
        if said[wh] in _ADVERBS - {"how"} and said[wh + 1] not in _HELPERS:
            return None
        for at in range(wh + 1, len(said)):
            if said[at] in _HELPERS:
                return self._after_helper(at, said[wh] in _ADVERBS and at == wh + 1)
            if self._is_finite(at, wh):
                return _Frame(at, [], None)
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
        if "v" not in self.lexicon.tags(word) or said[at - 1] in _DETERMINERS | _PREPOSITIONS:
            return False
        if word.endswith("ing") or word in _PHRASE_ENDS or self._is_adverb(at):
            return False
        if said[wh] == "who" or said[at - 1] in ("which", "whose", "how", "many"):
            return said[wh] == "who"
        # In "Which armed group did Bo lead?" a helper is still to come.
        ends = (i for i in range(at + 1, len(said)) if said[i] in _AFTER_VERB)
        if not _HELPERS.isdisjoint(said[at + 1 : next(ends, len(said))]):
            return False
        is_inflected = at > wh + 1 and _base(word, self.lexicon) not in (word, word[:-1], word[:-2])
        return self.tokens[at].is_verb or is_inflected

    def _after_helper(self, helper: int, must_invert: bool) -> _Frame | None:
        said = self.said
        at = helper + 1
        while at < len(said) and self._is_adverb(at):
            at += 1
        helpers = [said[helper], *(w for w in said[helper + 1 : at] if w in ("be", "been", "have"))]
        is_negative = not {"not", "n't"}.isdisjoint(said[helper:at])
        may_stand = not must_invert and (said[helper] not in _DO or is_negative)
        if at < len(said) and may_stand and self._fits(at, helpers) and self._is_plainly_verb(at):
            return _Frame(at, helpers, None)
        fitting = []
        for i in range(at + 1, len(said)):
            # The subject may hold a preposition, as in "Where was the mill in Leeds built?".
            is_over = said[i] in _PHRASE_ENDS - {"of"} and any(
                self._may_lead(v) for v, _ in fitting
            )
            if is_over or said[i] in QUESTION_WORDS or said[i] == "that":
                break
            more = [w for w in said[max(at, i - 2) : i] if w in ("be", "been", "have")]
            if said[i - 1] not in _DETERMINERS | _PREPOSITIONS and self._fits(i, helpers + more):
                fitting.append((i, helpers + more))
        places = {verb for verb, _ in fitting}
        # Of "... High School plan to", the first is a noun.
        fitting = [(v, chain) for v, chain in fitting if v + 1 not in places or self._is_verby(v)]
        likely = [each for each in fitting if self._is_plainly_verb(each[0])]
        for verb, chain in (likely or fitting[::-1] * (said[helper] not in BE | _HAVE))[:1]:
            end = verb
            while end > at + 1 and self._is_adverb(end - 1):
                end -= 1
            return _Frame(verb, chain, range(at, end))
        return None

    def _fits(self, at: int, helpers: list[str]) -> bool:
        """Whether the word has the form of verb that the last helper takes."""
        word = self.said[at]
        if word in _PHRASE_ENDS or self._is_adverb(at):
            return False
        if helpers[-1] in _DO | _MODALS:
            is_unknown = self.tokens[at].is_verb and not self.lexicon.tags(word)
            return word in self.lexicon.counts["v"] or is_unknown
        is_inflected = _base(word, self.lexicon) != word and not word.endswith("s")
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
        word = self.said[at]
        return word in _BETWEEN or (word.endswith("ly") and self.lexicon.tags(word)[:1] == "r")


def _base(verb: str, lexicon: Lexicon) -> str:
    return lexicon.irregular["v"].get(verb) or lexicon.lemma(verb, "v") or verb


def _after_verb(said: list[str], at: int) -> tuple[Party | None, list[tuple[str, Party | None]]]:
    """The object, and each preposition with its own, as far as the next clause."""
    ends = [i for i in range(at, len(said)) if said[i] in _PHRASE_ENDS] + [len(said)]
    linked = []
    for start, end in zip(ends, ends[1:], strict=False):
        if said[start] not in _PREPOSITIONS:
            break
        if said[start] != "of" or start == at or end == start + 1:
            linked.append((said[start], _party(said[start + 1 : end])))
    return _party(said[at : ends[0]]), linked


def _party(phrase: list[str]) -> Party | None:
    """ "Bo's old firm in Leeds" is about the firm."""
    phrase = phrase[: next((i for i, w in enumerate(phrase) if i and w in _PHRASE_ENDS), None)]
    owned = max((i + 1 for i, word in enumerate(phrase) if word == "'s"), default=0)
    terms = tuple(filter(None, map(term_of, phrase[owned:])))
    return Party(terms[-1], terms) if terms else None
