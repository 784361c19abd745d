"""Who did what to whom, as a question takes it for granted.

The roles are read from the order of the words, which in a question is surer than the parse.
"""

from collections.abc import Sequence
from itertools import pairwise

from services.question_analysis.lexicon import Lexicon
from services.question_analysis.word_order import (
    ADVERBS,
    DO,
    HAVE,
    MODALS,
    PHRASE_ENDS,
    PREPOSITIONS,
    WordOrder,
    base_form,
)
from shared.contracts.relations import Claim, Party, Role
from shared.language.qplm.annotation import term_of
from shared.language.qplm.fillers import NUMERAL
from shared.language.qplm.tree import Token
from shared.language.qplm.verbs import INTENDING
from shared.language.questions import BE, QUESTION_WORDS
from shared.language.references.sorts import sex_of

_PAST = frozenset({"did", "was", "were", *HAVE})
_NEGATIVES = frozenset("not n't never no neither none nobody nothing".split())
_SAME_IN_THE_PAST = frozenset("beat put set hit cut let outbid quit shut cast split upset".split())
_OCCASIONS = frozenset("year month day date time century decade age way".split())


def claim_of(tokens: Sequence[Token], lexicon: Lexicon) -> Claim | None:
    """None for a question with no question word at its start, or no verb but "be"."""
    tokens = [token for token in tokens if token.text != "?"]
    said = [token.text.lower() for token in tokens]
    wh = int(len(said) > 1 and said[0] in PREPOSITIONS)
    if len(said) < 3 or said[wh] not in QUESTION_WORDS:
        return None
    reading = WordOrder(tokens, said, lexicon)
    if not (frame := reading.frame(wh)):
        return None
    verb, helpers = said[frame.verb], frame.helpers
    is_bare = bool(helpers) and helpers[-1] in DO | MODALS
    lemma = verb if is_bare or verb == "born" else base_form(verb, lexicon)
    if lemma in ("be", "have", "do") or not term_of(lemma):
        return None
    # A "not" further on may be the text's own, as in "Who said that it was not safe?".
    if not _NEGATIVES.isdisjoint(said[frame.verb :]):
        return None
    is_passive = not BE.union({"be", "been"}).isdisjoint(helpers) and not verb.endswith("ing")
    direct, linked = _after_verb(said, reading.past_verb(frame.verb))
    subject = _party([said[i] for i in frame.subject or ()])
    # The preposition of "To whom ...?" or of "Whom ... to?".
    link = said[0] if wh else said[-1] if said[-1] in PREPOSITIONS else None
    link = link or next((each for each, party in linked[:1] if party is None), None)
    is_adjunct = said[wh] in ADVERBS and said[wh + 1] not in ("many", "much")
    is_adjunct = is_adjunct or said[wh + 1] in _OCCASIONS
    asked: Role | None = None
    if frame.subject is None:
        asked = "patient" if is_passive else "agent"
    elif is_passive:
        asked = "agent" if link == "by" and not is_adjunct else None
    elif not (link or is_adjunct or direct):
        asked = "patient"
    doer = next((party for each, party in linked if each == "by"), None) if is_passive else subject
    is_present = verb.endswith("s") or (verb == lemma and verb not in _SAME_IN_THE_PAST)
    is_hedged = any(
        word in ("almost", "nearly", "allegedly") or term_of(word) in INTENDING
        for word in said[: frame.verb]
    )
    return Claim(
        verb=term_of(lemma),
        asked=asked,
        agent=doer,
        patient=subject if is_passive else direct,
        others=tuple(party for _, party in linked if party and party != doer),
        is_negated=not _NEGATIVES.isdisjoint(said),
        is_fact=(helpers[0] in _PAST if helpers else not is_present) and not is_hedged,
    )


def _after_verb(said: list[str], at: int) -> tuple[Party | None, list[tuple[str, Party | None]]]:
    """The object, and each preposition with its own, as far as the next clause."""
    ends = [i for i in range(at, len(said)) if said[i] in PHRASE_ENDS] + [len(said)]
    linked = []
    for start, end in pairwise(ends):
        if said[start] not in PREPOSITIONS:
            break
        if said[start] != "of" or start == at or end == start + 1:
            linked.append((said[start], _party(said[start + 1 : end])))
    return _party(said[at : ends[0]]), linked


def _party(phrase: list[str]) -> Party | None:
    """ "Bo's old firm in Leeds" is about the firm."""
    phrase = phrase[: next((i for i, w in enumerate(phrase) if i and w in PHRASE_ENDS), None)]
    owned = max((i + 1 for i, word in enumerate(phrase) if word == "'s"), default=0)
    terms = tuple(filter(None, map(term_of, phrase[owned:])))
    if not terms:
        return None
    head = terms[-2] if len(terms) > 1 and NUMERAL.fullmatch(terms[-1]) else terms[-1]
    return Party(head, (*terms, "i") if phrase[-1] == "i" else terms, sex_of(phrase[owned:]))
