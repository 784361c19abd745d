"""A definition from single sentences, where no page is about the person or thing."""

import re

from services.answer_assembly.definitions.selection import has_enough_new
from shared.contracts.excerpts import Passage
from shared.contracts.findings import Analysis
from shared.contracts.result import Answer, Step
from shared.language.acronyms import spelt_out
from shared.language.definitions import defines, points_elsewhere
from shared.language.people.names import (
    essential,
    is_full_mention,
    is_short_mention,
    mentions,
    name_of,
)
from shared.language.terms import content_terms, words
from shared.plans.kinds import PLANS, Plan, plan_of

# A sentence is about a thing if it names it within this many words.
SUBJECT_WITHIN = 8

# "organization" only narrows a search, and is no cue. Without its "s", a cue matches both forms.
_CUE_WORDS = [w for plan in PLANS.values() for w in " ".join(plan.cues).split() if w != plan.kind]
_CUE = re.compile(rf"\b(?:{'|'.join(word.removesuffix('s') for word in _CUE_WORDS)})")
_STATEMENT = re.compile(r"(?![#|]|[-*+•] )\S+\s+\S+\s+\S")
_IS = r"(?:who )?(?:is|was|as|became|(?:works|worked|serves|served) as) (?:\w+ly |also |now )?"
_NAME_THEN_ROLE = re.compile(
    rf"(?: ?\([^()]*\))?(?:, \d\d)?[\s,(:|—–-]*(?:{_IS})?(?:(?:an?|the|our|its|their) )?(?:\w+ )?"
)
_ROLE_THEN_NAME = re.compile(r"[\s,(:|—–-]*(?:(?:named|called|is|was) )?")
_PRONOUN_THEN_ROLE = re.compile(rf"S?[Hh]e {_IS}(?:(?:an?|the|our) )?")


def choose_statements(analysis: Analysis, statements: list[Passage], step: Step) -> list[Passage]:
    """The first that says who or what the target is, and then those that add to it."""
    naming = [s for s in statements if _has_whole_name(analysis, s.wording)]
    openers = [
        statement
        for statement in naming
        if defines(statement.wording, analysis.target_names)
        and not is_a_value(analysis, statement.wording)
    ]
    if step == "web_cue_words":
        openers += [s for s in naming if _CUE.search(s.wording)]
    if not openers:
        return []
    target = set(content_terms(analysis.target))
    return [openers[0], *_following(openers[0], statements, target, plan_of(analysis))]


def spelling_out(analysis: Analysis, statements: list[Passage]) -> list[Passage]:
    """The first that gives the long form of the target, if that is an acronym."""
    return [s for s in statements if analysis.target in spelt_out(s.wording)][:1]


def describes(span: Answer, person: str) -> bool:
    """Whether the words stand by the name. In "Pym's father was a clerk", "a clerk" does not."""
    sentence, asked = span.evidence[0].sentence, name_of(person)
    start = sentence.find(span.text)
    return bool(_PRONOUN_THEN_ROLE.fullmatch(sentence, 0, start)) or any(
        _NAME_THEN_ROLE.fullmatch(sentence, mention.end, start)
        if mention.end <= start
        else mention.start < start + len(span.text)
        or _ROLE_THEN_NAME.fullmatch(sentence, start + len(span.text), mention.start)
        for mention in mentions(sentence)
        if is_full_mention(asked, mention.name) or is_short_mention(asked, mention.name)
        if not sentence.startswith(("'s", "’s"), mention.end)
    )


def is_a_value(analysis: Analysis, sentence: str) -> bool:
    """For "What is the deposit?", "Deposit: £150" is a fact and not a definition."""
    label, colon, _ = sentence[: len(analysis.target) + 20].partition(":")
    return asks_for_the(analysis) and bool(colon) and label.count("(") == label.count(")")


def asks_for_the(analysis: Analysis) -> bool:
    """Such a question may be about one particular thing, whatever a dictionary says of the word."""
    return bool(
        re.search(rf"\b(?:is|was|are|were) the {re.escape(analysis.target)}$", analysis.text)
    )


def _has_whole_name(analysis: Analysis, sentence: str) -> bool:
    """By their stems alone, "Ada Burns" would pass for "Ada Burn"."""
    asked = essential(name_of(analysis.target))
    return not plan_of(analysis).is_about_a_person or set(asked) <= set(words(sentence))


def _following(
    opener: Passage, sentences: list[Passage], target: set[str], plan: Plan
) -> list[Passage]:
    """The opener's own section or document in order, then other documents, without repeats.

    For a person, another document must share something with the first, or it may be a namesake's.
    For a thing, its sentence must open with it.
    """
    own = sorted(
        (
            s
            for s in sentences
            if (s.document_id, s.section) == (opener.document_id, opener.section)
        ),
        key=lambda s: (s.start, s.sentences),
    )
    known = {term for snippet in own for term in content_terms(snippet.wording)} - target
    known -= set(content_terms(" ".join(plan.cues)))
    kept, said = [], set(content_terms(opener.wording)) | target
    for snippet in own + [s for s in sentences if s.document_id != opener.document_id]:
        terms = set(content_terms(snippet.wording)) - target
        opening = content_terms(" ".join(snippet.wording.split()[:SUBJECT_WITHIN]))
        is_alike = len(terms & known) >= 2 if plan.is_about_a_person else target <= set(opening)
        is_linked = snippet in own or is_alike
        is_statement = _STATEMENT.match(snippet.wording) and not points_elsewhere(snippet.wording)
        if is_linked and is_statement and has_enough_new(terms, said):
            kept.append(snippet)
            said |= terms
    return kept
