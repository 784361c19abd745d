"""What a question is about, and whether it wants a fact or a definition."""

import re
from itertools import groupby

from services.question_analysis.focus import DO, find_focus
from services.question_analysis.lexicon import Lexicon
from shared.answers import Kind
from shared.text.terms import STOP_WORDS

MAX_TARGET_WORDS = 6

_COMMAND = re.compile(
    r"(?:please )?(?:define|describe|tell me (?:more )?about|what is meant by"
    r"|what is the (?:meaning|definition) of) (?P<target>.+)|what does (?P<word>.+) mean"
)
_COPULA = re.compile(r"(?P<asks>who|what) (?P<verb>is|was|are|were) (?P<target>.+)")
_ARTICLE = re.compile(r"^(?:the (?:word|term) |the |an? )(?=.)")
_ORGANIZATION = re.compile(
    r"\b(?:inc|ltd|llc|plc|gmbh|corp|corporation|company|university|college|institute|foundation"
    r"|association|society|agency|organi[sz]ation|party|council|committee|union|bank|club)\b"
)


def definition_target(question: str, answer_type: str, lexicon: Lexicon) -> tuple[Kind, str] | None:
    """The kind and target of a question that asks who or what something is."""
    if command := _COMMAND.fullmatch(question):
        return _thing(_ARTICLE.sub("", command["target"] or command["word"]))
    copula = _COPULA.fullmatch(question)
    if not copula:
        return None
    target = _ARTICLE.sub("", copula["target"])
    words = target.split()
    describes = any(
        w.endswith("'s") or w in STOP_WORDS - {"of", "the", "and", "a", "i"} for w in words
    )
    last = words[-1]
    is_predicate = lexicon.tags(last) in ("v", "va", "av") and not last.endswith("ing")
    if describes or is_predicate or len(words) > MAX_TARGET_WORDS or set(words) <= STOP_WORDS:
        return None
    if copula["asks"] == "what":
        return _thing(target) if answer_type in ("DESC:def", "HUM:desc") else None
    if copula["verb"] in ("are", "were"):
        return ("organization", target) if "of" not in words else None
    # "Who is the mayor?" and "Who was king of Spain?" ask for a name; "Joan of Arc" is one.
    is_office = "of" in words[1:] and "n" in lexicon.tags(words[words.index("of", 1) - 1])
    if target != copula["target"] or is_office:
        return None
    return ("organization" if _ORGANIZATION.search(target) else "person", target)


def factoid_target(question: str, lexicon: Lexicon) -> str:
    """The noun phrase that looks most like a name: the longest, counting unknown words twice."""
    words = question.split()
    focus = find_focus(words, lexicon)
    awaits_verb = bool(DO.intersection(words))

    def in_phrase(position: int) -> bool:
        tags = lexicon.tags(words[position])
        final_verb = awaits_verb and position == len(words) - 1 and "v" in tags
        measure = focus.question_word == "how" and position == focus.position + 1
        return not (
            words[position] in STOP_WORDS or tags[:1] in ("v", "r") or final_verb or measure
        )

    def merit(phrase: list[int]) -> tuple[bool, int, int]:
        size = sum(1 if lexicon.tags(words[i]) else 2 for i in phrase)
        return focus.head not in phrase, size, phrase[0]

    phrases = [list(run) for inside, run in groupby(range(len(words)), in_phrase) if inside]
    best = " ".join(words[i] for i in max(phrases, key=merit, default=[]))
    return best.partition("'s")[0]


def _thing(target: str) -> tuple[Kind, str]:
    return "organization" if _ORGANIZATION.search(target) else "concept", target
