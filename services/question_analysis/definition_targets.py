"""Whether a question asks for a definition, and of which person, organisation or concept."""

import re

from services.question_analysis.lexicon import SENSES_KEPT, Lexicon
from shared.language.definitions import NAMES_A_BODY
from shared.language.people.names import HONORIFICS, RANKS
from shared.language.questions import canonical_question
from shared.language.terms import STOP_WORDS
from shared.language.wordnet import PEOPLE
from shared.plans.kinds import BARE_NAME, CONCEPT, ORGANIZATION, PERSON, Plan, plan_for_thing

MAX_TARGET_WORDS = 6
# For a name followed by a title, such as "..., Duke of York".
MAX_TITLED_WORDS = 11

_COMMAND = re.compile(
    r"(?:please )?(?:(?P<about>describe|tell me (?:more )?about|what do you know about)|define"
    r"|what is meant by|what is the (?:meaning|definition) of) (?P<target>.+)"
    r"|what does (?P<word>.+) mean"
)
_COPULA = re.compile(r"(?P<asks>who|what) (?P<verb>is|was|are|were) (?P<target>.+)")
_ARTICLE = re.compile(r"^(?:the (?:word|term) |the |an? )(?=.)")
_IN_NAMES = frozenset({"of", "the", "and", "a", "i", "s"})
_ENDS_A_CLAUSE = STOP_WORDS - {"an", "can", "do", "he", "she", "so", "than"}
_COMPANY_SUFFIXES = frozenset({"inc", "ltd", "llc", "plc", "gmbh", "corp", "corporation"})


def definition_target(question: str, answer_type: str, lexicon: Lexicon) -> tuple[Plan, str] | None:
    """The plan and target of a question that asks who or what something is, or only names it."""
    if command := _COMMAND.fullmatch(question):
        target = _ARTICLE.sub("", command["target"] or command["word"])
        return _named(target, lexicon) if command["about"] else _thing(target)
    copula = _COPULA.fullmatch(question)
    phrase = copula["target"] if copula else question
    opens_with_initials = re.match(r"a [a-z] ", phrase)
    target = phrase if opens_with_initials else _ARTICLE.sub("", phrase)
    words = target.split()
    if not words or not _could_be_a_name(words, lexicon):
        return None
    if not copula:
        if words[0] in ("list", "name") and len(words) > 2:
            return None
        # Several common words are more likely keywords for a fact than a thing to define.
        plan, target = _named(target, lexicon)
        if plan is CONCEPT and len(words) > 1:
            return None
        return BARE_NAME if plan is PERSON else plan, target
    if copula["asks"] == "what":
        return _thing(target) if _asks_what(words, answer_type, lexicon) else None
    if copula["verb"] in ("are", "were"):
        return (ORGANIZATION, target) if "of" not in words else None
    if words[-1] in _COMPANY_SUFFIXES:
        return ORGANIZATION, target
    # "Who is the mayor?" and "Who was king of Spain?" ask for a name.
    asks_for_a_name = target != phrase or _is_office(words, lexicon) or _is_passive(words, lexicon)
    return None if asks_for_a_name else _person(words)


def possible_title(question: str) -> str:
    """The X of "What is X?". Grammar cannot tell "the Bank of Holm" from "the cost of oil"."""
    copula = _COPULA.fullmatch(question)
    if not copula or (copula["asks"] == "who" and copula["verb"] in ("is", "was")):
        return ""
    phrase = _ARTICLE.sub("", copula["target"])
    return phrase if len(phrase.split()) <= MAX_TARGET_WORDS else ""


def _asks_what(words: list[str], answer_type: str, lexicon: Lexicon) -> bool:
    """By the classifier, or for a name like "the Ford Foundation" but not "the largest company"."""
    if answer_type == "DESC:def":
        return True
    picks_one = any(lexicon.tags(w)[:1] in ("a", "r") and w.endswith("st") for w in words)
    is_named_body = len(words) > 1 and bool(NAMES_A_BODY.search(words[-1]))
    return (answer_type == "HUM:desc" or is_named_body) and not picks_one


def _is_office(words: list[str], lexicon: Lexicon) -> bool:
    """Only common words come before its "of", unlike in "Joan of Arc"."""
    before = words[: words.index("of")] if "of" in words else []
    is_common = all(lexicon.tags(word) and not _is_name(word, lexicon) for word in before)
    return bool(before) and is_common and "n" in lexicon.tags(before[-1])


def _is_passive(words: list[str], lexicon: Lexicon) -> bool:
    """As "accused of fraud" is, and "Alfred of Wessex" is not."""
    first = words[0]
    is_participle = first.endswith("ed") and lexicon.lemma(first, "v") not in (first, None)
    return words[1:2] == ["of"] and is_participle and not _is_name(first, lexicon)


def _could_be_a_name(words: list[str], lexicon: Lexicon) -> bool:
    *first, last = words
    if any(w.endswith("'s") or (w in STOP_WORDS and w not in _IN_NAMES) for w in first):
        return False
    is_verb = lexicon.tags(last) in ("v", "va", "av") and not last.endswith(("ing", "s"))
    if is_verb or (last in STOP_WORDS and last not in ("i", "a")) or last.endswith("'s"):
        return _is_a_surname(last, first, lexicon)
    longest = MAX_TITLED_WORDS if "of" in words and RANKS.intersection(words) else MAX_TARGET_WORDS
    return len(words) <= longest and not set(words) <= STOP_WORDS


def _is_a_surname(word: str, before: list[str], lexicon: Lexicon) -> bool:
    """After words that can only be names, any word is one, unless grammar has a use for it there.

    So "Ada Can" and "Ada Burn" are people, while "Ada defeated" and "Ada for" are not.
    """
    are_names = all(_is_name(other, lexicon) or not lexicon.is_common(other) for other in before)
    is_plain = word.isalpha() and lexicon.lemma(word, "v") in (word, None)
    return bool(before) and are_names and is_plain and word not in _ENDS_A_CLAUSE


def _named(target: str, lexicon: Lexicon) -> tuple[Plan, str]:
    """With no "who" or "what" to go by, the words themselves must say whether it is a person."""
    words = target.split()
    if NAMES_A_BODY.search(target) or not _could_be_a_name(words, lexicon):
        return _thing(target)
    unknown = [not lexicon.tags(word) for word in words if word not in _IN_NAMES]
    if len(words) == 1:
        is_person = words[0] in lexicon.people
    else:
        introduced = words[0] in HONORIFICS or words[0] in lexicon.given_names
        inverted = words[-1] in lexicon.given_names and (
            unknown[0] or _can_be_a_person(words[0], lexicon)
        )
        ranked = words[0] in RANKS and (unknown[-1] or _is_name(words[1], lexicon))
        rare = unknown[-1] or (unknown[0] and not any(map(lexicon.is_common, words)))
        is_person = introduced or inverted or ranked or rare or words[-1] in lexicon.people
    return _person(words) if is_person else _thing(target)


def _person(words: list[str]) -> tuple[Plan, str]:
    while len(words) > 1 and words[0] in HONORIFICS:
        words = words[1:]
    return PERSON, " ".join(words)


def _can_be_a_person(word: str, lexicon: Lexicon) -> bool:
    return any(f"c{PEOPLE}" in lexicon.classes(word, sense) for sense in range(SENSES_KEPT))


def _is_name(word: str, lexicon: Lexicon) -> bool:
    return word not in RANKS | HONORIFICS and (
        word in lexicon.given_names or word in lexicon.people
    )


def in_usual_order(name: str, question: str) -> str:
    """Turn "curie marie" round if the question, as it was typed, has "Curie, Marie"."""
    given = canonical_question(question.rpartition(",")[2])
    if (
        "," in question
        and name.endswith(f" {given}")
        and not {"jr", "sr", "of"}.intersection(given.split())
    ):
        return f"{given} {name.removesuffix(given).strip()}"
    return name


def _thing(target: str) -> tuple[Plan, str]:
    return plan_for_thing(target), target
