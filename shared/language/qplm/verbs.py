"""Classes of verbs that bear on who did what to whom, as terms."""

from shared.language.terms import stem


def _terms(words: str) -> frozenset[str]:
    return frozenset(map(stem, words.split()))


# If Ana did it to Bo, then Bo did it to Ana.
MUTUAL = _terms(
    """marry wed meet divorce date fight battle face join resemble border adjoin neighbor neighbour
    equal match tie merge combine mix connect link encounter partner unite intersect overlap cross
    contact share"""
)
# The subject and the object may change places, as in "Ana played Bo" and "ten parts make a set".
TWO_WAY = MUTUAL | _terms(
    """play become comprise compose consist constitute make form base mean concern involve relate
    associate benefit rent lease interest suffer rank feature star"""
)
# "Refused to sign" and "was barred from signing" say that it was not signed.
DENYING = _terms(
    """refuse decline fail neglect omit forget unable unwilling refusal failure avoid prevent bar
    prohibit forbid refrain rule"""
)
# "Planned to sign" does not say that it was signed.
INTENDING = _terms(
    """plan intend intention hope want wish aim try attempt seek propose consider contemplate offer
    threaten promise vow pledge expect schedule due prepare plot conspire urge apply bid
    deny"""
)

# Within a group the subject and the object keep their roles.
_ALIKE = [
    _terms(group)
    for group in """beat defeat vanquish, buy acquire purchase, found establish, build construct
    erect, kill murder assassinate slay, hire employ recruit, fire sack dismiss axe oust, criticise
    criticize condemn denounce, teach tutor train coach mentor, succeed replace, expel banish exile
    deport, imprison jail, arrest detain, rescue save, send dispatch, appoint nominate, praise
    commend, help assist aid, back endorse support, write author pen, sue prosecute, capture seize,
    ban outlaw, chase pursue, start begin launch, fund finance, reject refuse decline, baptise
    baptize, recognise recognize, honour honor""".split(",")
]
# One deal, told from its two sides: whoever sold a thing is not the one who bought it.
_CONVERSES = [
    (_terms(giving), _terms(taking))
    for giving, taking in (
        ("sell", "buy acquire purchase"),
        ("lend loan", "borrow"),
        ("give send award", "receive"),
        ("bequeath", "inherit"),
    )
]


def converses_of(verb: str) -> frozenset[str]:
    """The verbs whose subject is the other party to what this one says."""
    sides = (pair[::step] for pair in _CONVERSES for step in (1, -1))
    return next((other for own, other in sides if verb in own), frozenset())


def verbs_like(verb: str) -> frozenset[str]:
    """The verb, and those that say much the same."""
    return next((group for group in _ALIKE if verb in group), frozenset({verb}))
