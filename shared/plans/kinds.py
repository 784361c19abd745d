"""The kinds of question, each with the plan by which it is answered."""

from dataclasses import dataclass, replace
from typing import Literal

from shared.contracts.findings import Analysis
from shared.contracts.result import Kind, Step
from shared.language.definitions import NAMES_A_BODY

# The form of answer that a question would like best. The answers of a "definition" are its parts,
# in reading order, and all others are alternatives. Code chooses by `match`, so mypy finds each
# place that lacks a new form.
Form = Literal["span", "passage", "sentence", "definition"]


@dataclass(frozen=True)
class Plan:
    """`kind` is what a result calls it, and `heading` what the console does.

    `web_steps` are tried in turn when the collection has no answer (Tsur's thesis, 7.1). Each of
    `cues` is added to the target in one search; they are short, as long lists find nothing.

    A span is given in place of a passage if its confidence reaches `span_from`. A definition that
    is not found may be answered by a passage, unless it `needs_the_name`.
    """

    name: str
    kind: Kind
    form: Form
    heading: str
    web_steps: tuple[Step, ...]
    cues: tuple[str, ...] = ()
    is_about_a_person: bool = False
    needs_the_name: bool = False
    span_from: float | None = 0.5


FACT = Plan("fact", kind="factoid", form="span", heading="Answer", web_steps=("web_pages",))
KEYWORDS = replace(FACT, name="keywords", span_from=0.75)
EXPLANATION = replace(FACT, name="explanation", form="passage", span_from=None)
YES_OR_NO = replace(FACT, name="yes or no", form="sentence", span_from=None)
PERSON = Plan(
    "person",
    kind="person",
    form="definition",
    heading="Biography",
    web_steps=("web_biography", "web_cue_words", "web_is_a"),
    cues=("born", "died", "graduated", "known career"),
    is_about_a_person=True,
    needs_the_name=True,
)
# Words that look like a name, with no "who" before them, may also be keywords.
BARE_NAME = replace(PERSON, name="bare name", needs_the_name=False, span_from=KEYWORDS.span_from)
ORGANIZATION = Plan(
    "organization",
    kind="organization",
    form="definition",
    heading="Organisation",
    web_steps=("web_pages", "web_cue_words", "web_is_a"),
    cues=("founded", "headquarters", "mission", "members organization"),
)
CONCEPT = Plan(
    "concept",
    kind="concept",
    form="definition",
    heading="Definition",
    web_steps=("web_pages", "web_is_a"),
)
PLANS = {
    plan.name: plan
    for plan in (FACT, KEYWORDS, EXPLANATION, YES_OR_NO, PERSON, BARE_NAME, ORGANIZATION, CONCEPT)
}
# A result shows only its kind, and is laid out by the first plan of that kind.
PLANS_BY_KIND = {plan.kind: plan for plan in reversed(PLANS.values())}


def plan_of(analysis: Analysis) -> Plan:
    return PLANS[analysis.plan]


def plan_for_thing(name: str) -> Plan:
    return ORGANIZATION if NAMES_A_BODY.search(name) else CONCEPT


def answers_are_parts(kind: Kind | None) -> bool:
    """Whether a result's answers are read together, as one text."""
    return kind is not None and PLANS_BY_KIND[kind].form == "definition"
