"""Which form of answer a question asks for, by its wording."""

import re

from services.question_analysis.focus import DO, find_focus
from services.question_analysis.lexicon import Lexicon
from shared.language.questions import BE, QUESTION_WORDS
from shared.plans.kinds import EXPLANATION, FACT, KEYWORDS, YES_OR_NO, Plan

_HELPERS = BE | DO | {"has", "have", "had", "am", "shall", "might"}
# In the past tense, "how" and "why" ask for a fact of history, which a few words can give.
_EXPLAIN = re.compile(
    r"\bhow (?:to|(?:do|does|can|could|should|would|will|might|must|is|are|i|we)(?:n't)?)\b"
    r"|\bwhy\b(?! (?:did|was|were|had|could|would)(?:n't)?\b)"
    r"|\bwhat (?:happens|(?:do|should|can|must) (?:i|we) do|to do|if)\b|\bdifferences? between\b"
    r"|^what does .+ do$|^what is .+ (?:used )?for$|^explain\b"
    r"|\bwhat (?:is|are) the (?:best way|steps)\b"
)
_ADVICE = re.compile(r"\b(?:i|we|you|how to)\b")
_COMMAND = re.compile(r"(?:name|list|give|tell|identify)\b")
_SEVERAL = re.compile(r"^(?:list|name (?:the|all|some))\b|^(?:what|which|who) (?:are|were)\b")


def plan_by_form(question: str) -> Plan:
    """For a question that does not ask for a definition. It has no case or punctuation."""
    words = question.split()
    if _EXPLAIN.search(question):
        return EXPLANATION
    if words and words[0].removesuffix("n't") in _HELPERS | {"ca", "wo"}:
        # "Is it red or blue?" asks for one of the two. Advice on a choice comes with conditions.
        is_a_choice = "or" in words[-3:] and words[-1] != "not"
        return FACT if is_a_choice and words[0] not in ("should", "must") else YES_OR_NO
    is_question = QUESTION_WORDS.intersection(words) or _COMMAND.match(question)
    return FACT if is_question else KEYWORDS


def has_roles_to_check(plan: Plan, question: str) -> bool:
    """False for "Is it red?" and "How do I stop it?", which claim nothing and have no slot."""
    return not (plan is YES_OR_NO or (plan is EXPLANATION and _ADVICE.search(question)))


def wants_several(question: str, lexicon: Lexicon) -> bool:
    """As "What are the symptoms?" and "Which tools do I need?" do."""
    words = question.split()
    focus = find_focus(words, lexicon)
    is_singular = words[focus.position + 1 :][:1] in (["is"], ["was"])
    if focus.question_word in ("what", "which") and focus.head is not None and not is_singular:
        noun = words[focus.head]
        if noun.endswith("s") and lexicon.lemma(noun, "n") not in (None, noun):
            return True
    return bool(_SEVERAL.match(question))
