"""Questions from a manual's sentences: how to do something, and what a named thing is for."""

import re
from collections.abc import Iterator

from services.qplm_annotation.suggestions.english import Usage, as_the_asker, points_elsewhere
from services.qplm_annotation.suggestions.places import Statement, draft
from shared.contracts.suggestions import Draft
from shared.language.terms import content_terms

MIN_GOAL_TERMS = 3

_GOAL = re.compile(
    r"(?:To|In order to|If you (?:want|need|wish) to) "
    r"(?P<goal>(?P<verb>[a-z]+)(?: [\w’'./-]+){2,9}), "
    r"(?:you (?:can|must|should|need to|have to) |simply |just |first )?"
    r"(?P<order>[a-z]+) (?P<how>.+)"
)
# These open a remark, as in "To be precise, ...", or a warning.
_NOT_GOALS = frozenset(
    "be do have see understand illustrate summarize explain avoid ensure help continue".split()
)
_NOT_ORDERS = frozenset("see refer consider note read suppose let".split())
_COMPARES = re.compile(
    r"\b(?:one|any|instead|only|more|further|different|default|so|we|our|example|which|if)\b"
)
_RUNS = "command|program|utility|tool|function|script|daemon"
_HOLDS = "package|module|library|extension|file|directory|field|view|table|catalog|variable"
_NAME = r"[\"“]?(?P<name>[A-Za-z/][\w./+-]*\w)(?:\(\d?\))?[\"”]?"
_PURPOSE = (
    r"(?:(?:is|can be) used (?:to|for)|provides|contains|stores|holds|lists|shows|displays|records"
    r"|specifies|implements|creates|returns|reports|prints|generates|converts|controls|defines"
    r"|manages|identifies|describes|computes|removes|checks) (?:\S+ ){3}"
)
_SERVES = [
    re.compile(rf"The {_NAME} (?P<noun>{_RUNS}|{_HOLDS}) {_PURPOSE}"),
    re.compile(rf"The (?P<noun>{_RUNS}|{_HOLDS}) {_NAME} {_PURPOSE}"),
]


def instruction_drafts(statement: Statement, usage: Usage) -> Iterator[Draft]:
    text = statement.text
    found = _GOAL.match(text)
    if found and _is_an_instruction(found, usage) and _is_clear(found["goal"], statement, usage):
        yield draft(f"How do I {as_the_asker(found['goal'])}?", "task", *statement)
    for pattern in _SERVES:
        if (found := pattern.match(text)) and _is_introduced(found["name"], statement, usage):
            name, noun = found.group("name", "noun")
            runs = noun in _RUNS.split("|")
            question = "What does the {} {} do?" if runs else "What is the {} {} for?"
            yield draft(question.format(name, noun), "command", *statement)


def _is_an_instruction(found: re.Match[str], usage: Usage) -> bool:
    verb, order = found.group("verb", "order")
    if verb in _NOT_GOALS or order in _NOT_ORDERS or "instead" in found["how"]:
        return False
    is_in_brackets = found["how"].count(")") > found["how"].count("(")
    return not is_in_brackets and all(map(usage.dictionary.verb, (verb, order)))


def _is_clear(goal: str, statement: Statement, usage: Usage) -> bool:
    """Whether the goal is about its section's subject, and needs none of the text before it."""
    about = content_terms(" ".join(statement.passage.section[-1:]) or statement.passage.title)
    if (
        points_elsewhere(goal)
        or _COMPARES.search(goal)
        or not set(content_terms(goal)[1:]) & set(about)
    ):
        return False
    # "The file" is one that was spoken of. "The owner of a file" and "the Wi-Fi password" are not.
    for phrase in re.findall(r"\bthe (.+?)(?= the |$)", goal):
        if phrase.islower() and not re.search(r" (?:of|in|for|on) (?:an?|your) ", phrase):
            return False
    # In "define a driver foo", the last word is the name of an example.
    *_, noun, last = goal.split()
    if last.isalpha() and last.islower() and content_terms(noun) and not usage.dictionary.has(last):
        return False
    is_indefinite = bool(re.search(r" (?:an?|your) ", goal))
    return len(content_terms(goal)) >= MIN_GOAL_TERMS - is_indefinite and not usage.lacks_article(
        goal
    )


def _is_introduced(name: str, statement: Statement, usage: Usage) -> bool:
    """A name, as "the next command" has none, in the first sentence of its passage that has it."""
    passage = statement.passage
    body = passage.text[: statement.span[0]].split("\n\n")[bool(passage.blocks) :]
    is_a_word = all(map(usage.dictionary.has, name.split("-"))) and name.islower()
    return not (is_a_word or points_elsewhere(name) or any(name in each for each in body))
