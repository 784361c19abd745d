"""The part that a biography's subject plays in one of its sentences."""

import re
from collections.abc import Container
from dataclasses import dataclass
from typing import NamedTuple

from services.snippet_filtering.clauses.cutting import HAS_VERB, VERB
from shared.contracts.excerpts import Page
from shared.language.people.names import (
    Mention,
    Name,
    essential,
    is_full_mention,
    is_short_mention,
    mentions,
    name_of,
)
from shared.language.references.sorts import sex_of

_HE, _SHE, _THEY = (
    re.compile(rf"\b(?:{words})\b", re.IGNORECASE)
    for words in ("he|his|him", "she|her", "they|their")
)
_I = re.compile(r"(?:^|(?<=[a-z,.] )|(?<=\n)|(?<=\d ))I(?=['’]| [a-z])|\b(?:[Mm]y|me)\b")
_QUOTATION = re.compile(r"\"[^\"]*\"|“[^”]*”|''.*?''")
# Dictionaries leave the subject out: "Born in Graz.", "Educated at Eton."
_NO_SUBJECT = re.compile(rf"(?:Born|Was|Became|Went|Wrote|Won|[A-Z][a-z]{{2,}}ed) (?!.* {VERB})")
_RELATIVE = re.compile(
    r"(?:[^,]{1,60}, )?(?:[Hh]is|[Hh]er|[Tt]heir|[Mm]y|\w+['’]s) (?:\w+ )?"
    r"(?P<kin>father|mother|parents|wife|husband|son|daughter|brother|sister|uncle|aunt|grand\w+)\b"
)
# "His partner Bo Lind built it" turns to Bo, as "His novel Red Sky sold well" does not to the book.
_ASSOCIATE = re.compile(
    r"(?:[^,]{1,60}, )?(?:[Hh]is|[Hh]er|[Tt]heir) (?:[a-z-]+ ){0,2}"
    r"(?:partner|friend|colleague|rival|assistant|deputy|successor|predecessor|teacher|mentor"
    r"|student|pupil|cousin|nephew|niece),? "
)
_WOMEN = ("mother", "wife", "daughter", "sister", "aunt")
_OPENING = re.compile(
    r"|.{0,160}, |(?:In|By|From|On|At) (?:\w+,? ){0,3}\d+ |(?:Later|Then|There|Today) "
    r"|(?:[A-Z][\w.]+ (?:of |the )*){1,5}"
)
_THEN_A_VERB = re.compile(rf"(?: \([^()]*\))?(?:,[^,]{{1,80}},)? (?:\w+ly |also |would )?{VERB}")
_ACTS = re.compile(rf"(?:s?he|I|(?:[A-Z]\S* )*[A-Z]\S*) (?:\w+ly |also |would )?{VERB}")
_MID_SENTENCE_NAME = re.compile(r"(?<=[a-z,] )[A-ZÀ-Þ]\w+")
# What follows the name in a sentence that says who someone is.
_SAYS_WHO = re.compile(
    r"(?:,? ?[A-Z][\w.]*| ?\((?:[^()]|\([^()]*\))*\)| [/\[][^/\]]*[/\]])*+(?:"
    r"(?:,[^;]{0,160}?,)?,? (?:was|is|has been) (?:an?|the|one|our|among|perhaps|\w+ly|[A-Z])"
    r"|, (?:[Aa]n?|the|one of|who|whose|our|former|noted|\w+er (?:of|and)|[A-Z][\w'’-]+ \w+)\b"
    r"|(?: of [^,]{1,40})?, [^;]{10,300}[,-] ?(?:(?:has )?died|was|is|passed away)\b"
    r"|\.?--|, \d\d, )"
)
_DATED = re.compile(r"(?:[^.()]|(?<=[JS]r)\.){0,80}\(.{0,400}?\b\d{3,4}\b")
_BORN = re.compile(r"\(born [^()]*\) (?:was|is) ")
_INTRODUCES = re.compile(r"\b(?:I am|I['’]m|[Mm]y name is) (?=[A-Z])")
_I_AM = re.compile(r"\b(?:I am|I['’]m|[Mm]y name is|I work as)\b")


class Role(NamedTuple):
    """The person `acts` if they are the sentence's subject, and `is_outdone` if someone else is."""

    is_named: bool
    in_full: bool
    is_referred_to: bool
    acts: bool
    is_outdone: bool
    is_defined: bool


@dataclass(frozen=True)
class Subject:
    """`known` has the words of the page's own forms of the name, and `opening` is the one that it
    opens with. `names` are the page's proper nouns.
    """

    asked: Name
    known: Name
    opening: Name
    pronoun: re.Pattern[str]
    names: frozenset[str]

    @classmethod
    def of(cls, asked: Name, page: Page, first_sentence: str) -> "Subject":
        """The page of "Wat Pym" may open "Walter Pym (1901-1992) was a keeper"."""
        named = mentions(f"{page.text[:3000]}. {page.title}")
        full = next((m.name for m in named if is_full_mention(asked, m.name)), ())
        is_titled = name_of(page.title) == asked and bool(_BORN.search(first_sentence))
        opening = next(
            (
                m.name
                for m in mentions(first_sentence)[:1]
                if not m.start and _DATED.match(first_sentence, m.end)
                if is_titled or any(len(word) > 2 and word in asked for word in m.name)
            ),
            (),
        )
        known = tuple(dict.fromkeys((*asked, *full, *opening)))
        names = frozenset(_MID_SENTENCE_NAME.findall(page.text))
        return cls(asked, known, opening, _pronoun(page.text), names)

    @property
    def is_the_author(self) -> bool:
        return self.pronoun is _I

    def role_in(self, sentence: str) -> Role:
        found = mentions(sentence)
        own = [mention for mention in found if self._is_meant(sentence, mention)]
        pronouns = list(self.pronoun.finditer(sentence))
        acts_at = _first_as_actor(sentence, own, pronouns)
        first = len(sentence) if acts_at is None else acts_at
        is_outdone = _is_outdone(sentence, [m for m in found if m not in own], first, self.names)
        says_who = any(
            (m.name == self.opening and not m.start) or _SAYS_WHO.match(sentence, m.end)
            for m in own[:2]
        )
        return Role(
            is_named=bool(own),
            in_full=any(len(m.name) >= min(2, len(self.asked)) for m in own),
            is_referred_to=bool(pronouns) or acts_at is not None,
            acts=acts_at is not None and not is_outdone and not sentence.startswith("It "),
            is_outdone=is_outdone,
            is_defined=says_who or (self.is_the_author and bool(_I_AM.search(sentence))),
        )

    def _is_meant(self, sentence: str, mention: Mention) -> bool:
        """In a man's life, "Mrs. Pym" is not he. A long name is written in many ways."""
        asked, written = self.asked, mention.name
        others = {_HE: ("Mrs", "Miss ", "Ms", "Lady "), _SHE: ("Mr.", "Mr ")}.get(self.pronoun, ())
        overlaps = (
            len(asked) > 2
            and written[0] == asked[0]
            and (
                written[:2] == asked[:2] or len(set(written) & set(asked)) > max(1, 5 - len(asked))
            )
        )
        # A father may have the person's surname, and their middle name as his first.
        is_short = is_short_mention(asked if len(essential(written)) == 2 else self.known, written)
        is_theirs = (
            overlaps or is_short or written == self.opening or is_full_mention(asked, written)
        )
        return is_theirs and not sentence.startswith(others, mention.start)

    def has_another_narrator(self, sentence: str) -> bool:
        """Whether someone else introduces themselves, as in a guest book or a forum."""
        if not (self.is_the_author and (opening := _INTRODUCES.search(sentence))):
            return False
        named = (m for m in mentions(sentence) if m.start == opening.end() and len(m.name) > 1)
        # "I am Chief Keeper of the light" goes on without a break, as a name seldom does.
        return any(
            set(m.name).isdisjoint(self.known)
            and (sex_of(m.name) or sentence.startswith((", a ", ", an "), m.end))
            for m in named
        )

    def is_anothers(self, sentence: str) -> bool:
        """Whether it opens with "He" in a woman's life, and leaves her out.

        In the first person any "He" or "She" is another's, and would dangle when quoted.
        """
        is_personal = sentence.startswith(("He ", "She "))
        return is_personal and (self.is_the_author or not self.pronoun.search(sentence))

    def is_of_other_sex(self, sentence: str) -> bool:
        """After "His mother was a nurse", "he" is still the subject."""
        relative = _RELATIVE.match(sentence)
        is_a_woman = relative and relative["kin"].endswith(_WOMEN)
        return bool(relative) and bool(is_a_woman) == (self.pronoun is _HE)


def _pronoun(text: str) -> re.Pattern[str]:
    """The one that the page uses of its subject. An "I" inside a quotation is the speaker's."""
    unquoted = _QUOTATION.sub("", text)
    uses = {pattern: len(pattern.findall(unquoted)) for pattern in (_HE, _SHE, _I)}
    # In a tie, the subject's is the one that comes first.
    commonest = [pattern for pattern in uses if uses[pattern] == max(uses.values())]
    firsts = [found for pattern in commonest if (found := pattern.search(unquoted))]
    return min(firsts, key=re.Match.start).re if firsts else _THEY


def _first_as_actor(sentence: str, own: list[Mention], pronouns: list[re.Match[str]]) -> int | None:
    """Where the person opens the sentence, or what follows its opening phrase."""
    starts = [m.start for m in own if not sentence.startswith(("'s", "’s"), m.end)]
    starts += [m.start() for m in pronouns if m[0].lower() in ("he", "she", "i", "they")]
    opening = (
        at
        for at in sorted(starts)
        if _OPENING.fullmatch(sentence, 0, at)
        or (_ACTS.match(sentence, at) and not HAS_VERB.search(sentence, 0, at))
    )
    return next(opening, 0 if _NO_SUBJECT.match(sentence) else None)


def _is_outdone(
    sentence: str, others: list[Mention], first_own: int, names: Container[str]
) -> bool:
    associate = _ASSOCIATE.match(sentence)
    if associate and any(m.start == associate.end() < first_own for m in others):
        return True
    return tells_of_a_relative(sentence) or any(
        m.start < first_own
        and _OPENING.fullmatch(sentence, 0, m.start)
        and (m.start or len(m.name) > 1 or sentence[: m.end] in names)
        and _THEN_A_VERB.match(sentence, m.end)
        for m in others
    )


def tells_of_a_relative(sentence: str) -> bool:
    return bool(_RELATIVE.match(sentence))
