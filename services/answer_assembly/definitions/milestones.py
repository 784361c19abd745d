"""The events that any life should tell: birth, fame, marriage and death."""

import re
from collections.abc import Sequence

from services.answer_assembly.definitions.clause_scoring import ClauseTerms
from shared.language.people.life_spans import YEAR

_KIN = r"father|mother|wife|husband|son|daughter|brother|sister|child|children|parents|who|both"
_NO_MONTH = r"(?!(?:Jan|Febr)uary|March|April|May|June|July|August|(?:Sept|Nov|Dec)ember|October)"
_PATTERNS = {
    "birth": re.compile(
        r"\b(?:[Bb]orn|b\.)(?:[^()]|\([^()]*\)){0,130}? (?:in|at|near) "
        rf"(?!the early|the late)[^A-Z]{{0,30}}{_NO_MONTH}[A-Z]|\b[Aa] native of [A-Z]"
    ),
    "fame": re.compile(
        r"\b(?:known|remembered|famous|noted|renowned) (?:\w+ )?for\b|\bbest[- ](?:known|remem)"
    ),
    "marriage": re.compile(
        r"\b(?:[Mm]arried|(?<=[a-z,] )m\.|wed|to marry|(?P<own>(?:[Hh]is|[Hh]er|[Mm]y) "
        r"(?:\w+ ){0,2}(?:wife|husband|(?:marriage|wedding) to),?)) (?:[a-z-]+,? ){0,4}[A-Z]"
        r"|\bmet (?:[a-z-]+,? ){0,5}[A-Z].{0,120}(?:whom s?he|they|the (?:two|couple)) .{0,20}marr"
        r"|[A-Z]\w+, whom (?:he|she|I) (?:\w+ ){0,2}marr"
    ),
    "death": re.compile(
        r"\b(?:[Dd]ied|d\.|was (?:killed|assassinated|executed|hanged|beheaded|murdered)"
        r"|was found dead|committed suicide) (?:\w+,? ){0,6}?(?:in|at|on|of|from|near) "
        rf"|\b(?:his|her) death (?:\w+,? ){{0,5}}?(?:in|at|near) {_NO_MONTH}[A-Z]"
    ),
}
_MARRIES = re.compile(r"\b(?:s?he|He|She|I|[A-Z]\w+|and) married [A-Zhit]")
_KIN_WORD = re.compile(rf"\b(?:{_KIN})\b")
_OF_ANOTHER = re.compile(rf"\b(?:{_KIN})\b(?:,? [A-Z]\w+,?)*(?: \w+){{0,2}} $")
_HAS_A_PLACE = re.compile(rf" (?:in|at|near) (?:the |his |her )?{_NO_MONTH}[A-Z]")


def mark_milestones(clauses: Sequence[list[ClauseTerms]], opener: ClauseTerms, died: str) -> None:
    """Mark the wordings of one clause for each event that the opener does not tell.

    That is the first to say it plainly. But a death may be another's, so it is the one that best
    fits the year `died`.
    """
    for event in _PATTERNS:
        telling = [each for each in clauses if _tells(event, each[0])]
        if event == "death":
            telling = sorted(
                (each for each in reversed(telling) if _fits(each[0], died)),
                key=lambda each: _merit_as_death(each[0], died),
                reverse=True,
            )
        elif event == "marriage":
            telling.sort(key=lambda each: not _MARRIES.search(each[0].text))
        if telling and not _tells(event, opener):
            for wording in telling[0]:
                wording.milestones += [event] if _tells(event, wording) else []


def _tells(event: str, clause: ClauseTerms) -> bool:
    """The person must be the clause's subject, except where it speaks of their wife or work."""
    where = clause.source.standing
    return any(
        not _OF_ANOTHER.search(clause.text, max(0, found.start() - 60), found.start())
        for found in _PATTERNS[event].finditer(clause.text)
        if where.acts or where.defines or event == "fame" or _is_own(found)
    )


def _is_own(found: re.Match[str]) -> bool:
    """After "His father", "his wife" is the father's."""
    return found.lastgroup == "own" and not _KIN_WORD.search(found.string, 0, found.start())


def _fits(clause: ClauseTerms, died: str) -> bool:
    years = YEAR.findall(clause.text)
    return not (died and years) or died in years


def _merit_as_death(clause: ClauseTerms, died: str) -> tuple[bool, str, bool]:
    year = max(YEAR.findall(clause.text), default="")
    has_a_place = bool(_HAS_A_PLACE.search(clause.text))
    return bool(died) and has_a_place, year, has_a_place
