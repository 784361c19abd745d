"""The words that refer back, and the words that tell what sort of thing a name belongs to."""

from collections.abc import Sequence
from typing import Literal

from shared.contracts.references import Sort


def _table(**lists: str) -> dict[str, Sort]:
    sorts: tuple[Sort, ...] = ("man", "woman", "person", "group", "place", "thing", "several")
    return {word: sort for sort in sorts for word in lists.get(sort, "").split()}


PRONOUNS = _table(
    man="he him his", woman="she her", thing="it its", several="they them their"
)  # fmt: skip
# After "the", and with nothing else to say which is meant, these refer back as a pronoun does.
NOUNS = _table(
    group="""company firm corporation group band club team organisation organization party bank
    airline agency university charity society newspaper""",
    place="city town village country island",
    thing="film album book novel song game ship vessel station",
)
# Before a name, or beside it.
TITLES = _table(
    man="""mr sir lord king prince emperor duke earl baron count pope sultan tsar father son brother
    husband uncle nephew grandfather grandson man boy actor spokesman businessman""",
    woman="""mrs ms miss dame lady queen princess empress duchess countess baroness madame mother
    daughter sister wife widow aunt niece grandmother granddaughter woman girl actress
    spokeswoman""",
    person="""dr prof professor president senator governor general captain colonel lieutenant
    admiral judge justice rev reverend bishop saint minister chancellor secretary chairman""",
)
# A name with one of these is no company's, band's or team's.
INSTITUTIONS = frozenset(
    """party university college school academy institute society association council committee
    commission church army navy union league ministry department office agency court congress senate
    parliament house foundation museum government""".split()
)
# A word of the name itself.
_IN_NAMES = _table(
    group=f"""inc ltd plc corp co llc gmbh company corporation group bank club airlines airways
    systems works times press {" ".join(INSTITUTIONS)}""",
    place="""river lake island islands mount mountains county city street sea ocean bay valley
    states kingdom republic empire park""",
    thing="war battle treaty act prize award cup games bridge revolution",
)
_GIVEN_NAMES = _table(
    man="""aaron abraham adam ahmed alan albert alexander alfred ali andrew anthony antonio arthur
    benjamin bernard bill bob brian bruce carl carlos charles christopher craig daniel david dennis
    donald douglas edmund edward edwin eric ernest eugene francis frank franz fred frederick
    friedrich gary george gerald giovanni gordon hans harold harry henry herbert howard hugh ian
    isaac ivan jack jacob james jason jim joe johann john jonathan jose joseph juan karl keith
    kenneth kevin lars lawrence leo leonard louis luis mark martin matthew max michael mike mohammed
    muhammad nicholas norman oliver omar otto patrick paul peter philip pierre ralph raymond richard
    robert roger ronald samuel scott simon stanley stephen steve steven sven theodore thomas tim
    timothy tobias tom tony victor vladimir walter wilhelm william""",
    woman="""ada agnes alexandra alice amanda amelia amy ana angela ann anna anne barbara beatrice
    betty carol caroline catherine charlotte christina christine claire clara diana dorothy edith
    eleanor elena elizabeth ellen emily emma esther eva fatima florence frances grace hannah harriet
    helen helena ida ingrid irene isabel isabella jacqueline jane janet jennifer jessica joan
    josephine judith julia julie karen kate katherine laura lena linda lisa louise lucy margaret
    maria marie martha mary michelle nancy naomi natalie nora olga olivia patricia paula priya
    rachel rebecca rosa rose ruth sally sandra sara sarah sophia sophie sue susan sylvia teresa""",
)
PEOPLE: frozenset[Sort] = frozenset({"man", "woman", "person"})

# How well each sort fits a word that refers back. "They" may be a team, and "she" a ship.
_FITS: dict[Sort, dict[Sort, float]] = {
    "man": {"man": 1, "person": 0.9, "unknown": 0.5},
    "woman": {"woman": 1, "person": 0.8, "unknown": 0.5},
    "thing": {"thing": 1, "group": 1, "place": 0.9, "unknown": 0.8},
    "several": {"several": 1, "group": 0.5, "unknown": 0.25},
    "group": {"group": 1, "unknown": 0.8, "several": 0.3},
    "place": {"place": 1, "unknown": 0.5},
}


def fit(wanted: Sort, found: Sort) -> float:
    return _FITS[wanted].get(found, 0.0)


def sort_of_name(name: Sequence[str]) -> Sort:
    """From its folded words alone."""
    head = name[: name.index("of")] if "of" in name[1:] else name
    if len(name) > 1 and (sort := _IN_NAMES.get(head[-1]) or _IN_NAMES.get(name[-1])):
        return sort
    found = [sort for word in head[:3] if (sort := TITLES.get(word) or _GIVEN_NAMES.get(word))]
    return next((sort for sort in found if sort != "person"), found[0] if found else "unknown")


def sex_of(name: Sequence[str]) -> Literal["man", "woman"] | None:
    """Of a given name and a surname, from their folded words."""
    is_full = 2 <= len(name) <= 3 and name[0] in _GIVEN_NAMES
    sort = sort_of_name(name) if is_full else None
    return "man" if sort == "man" else "woman" if sort == "woman" else None


def narrower(known: Sort, seen: Sort) -> Sort:
    """What is known stays, unless it leaves room for what has now been seen."""
    is_open = known == "unknown" or (known == "person" and seen in PEOPLE)
    return seen if is_open else known
