"""Forms of one word that the stemmer leaves apart, such as "buy" and "bought"."""

from shared.language.terms import stem

# A form after "/" is often another word ("found a company", "the left side"). It is looked for
# when its verb is asked about, but in a question it stands for nothing else.
_FAMILIES = """
    arise arose arisen, become became, begin began begun, bend bent, bite bitten, blow blew blown,
    break broke broken, breed bred, bring brought, build built, buy bought, catch caught,
    choose chose chosen, come came, deal dealt, dig dug, draw drew drawn, drink drank drunk,
    drive drove driven, eat ate eaten, fall fell fallen, feed fed, feel felt, fight fought,
    find / found, flee fled, fly flew flown, forbid forbade forbidden, forget forgot forgotten,
    freeze froze frozen, get got gotten, give gave given, go went gone goes, grow grew grown,
    hang hung, hear heard, hide hid hidden, hold held, keep kept, know knew known, lead led,
    leave / left, lend lent, lose lost, make made, mean meant, meet met, overcome overcame,
    override overrode overridden, oversee oversaw overseen, overthrow overthrew overthrown,
    overwrite overwrote overwritten, pay paid, rebuild rebuilt, rewrite rewrote rewritten,
    ride rode ridden, rise risen / rose, run ran, say said, see seen / saw, seek sought, sell sold,
    send sent, shake shook shaken, shoot shot, show shown, shrink shrank shrunk, sing sang sung,
    sink sank sunk, sit sat, sleep slept, speak spoke spoken, spend spent, stand stood,
    steal stole stolen, stick stuck, strike struck, swear swore sworn, sweep swept, swim swam,
    take took taken, teach taught, tell told, think thought, throw threw thrown,
    undergo underwent undergone, understand understood, undertake undertook undertaken,
    undo undid undone, wake woke woken, wear wore worn, win won, withdraw withdrew withdrawn,
    write wrote written, child children, criterion criteria, foot feet, index indices, man men,
    mouse mice, tooth teeth, wife wives, woman women
"""


def _by_stem() -> dict[str, list[str]]:
    others: dict[str, list[str]] = {}
    for family in _FAMILIES.split(","):
        plain, _, ambiguous = (list(map(stem, part.split())) for part in family.partition("/"))
        others |= {term: [t for t in plain + ambiguous if t != term] for term in plain}
    return others


_OTHER_FORMS = _by_stem()


def other_forms(term: str) -> list[str]:
    """The stems of the word's other forms. A regular word has none."""
    return _OTHER_FORMS.get(term, [])
