"""Where the answer to "What is X?" comes from, and in which order."""

from dataclasses import replace

from services.answer_assembly.choosing import Choices, Found, Thresholds
from services.answer_assembly.definitions.answers import (
    Draft,
    from_glossary,
    from_pages,
    from_statements,
)
from services.answer_assembly.definitions.clause_scoring import DefinitionModel
from services.answer_assembly.definitions.statements import (
    asks_for_the,
    choose_statements,
    describes,
    spelling_out,
)
from services.answer_assembly.passages.quotes import passage_answer
from services.answer_assembly.passages.scoring import ScoredPassage
from shared.contracts.findings import Cascade, Sources
from shared.contracts.result import Answer, Step
from shared.documents.headings import content_start, is_entry_for
from shared.plans.kinds import plan_of

LIKELY = 0.5
MAX_VALUE_CHARACTERS = 150


def find_definition(
    choices: Choices,
    sources: Sources,
    cascade: Cascade,
    model: DefinitionModel,
    least: Thresholds,
    room: int,
) -> Found:
    """The collection's own definition comes first, and the glossary's before a guess."""
    request, analysis = choices.question.request, choices.question.analysis
    plan, may_define = plan_of(analysis), "passage" in request.forms

    def definition(answers: list[Answer], step: Step = cascade.step) -> Found:
        sure = [answer for answer in answers if answer.confidence >= least.passage]
        return Found(sure, step, choices.unread, is_a_definition=True)

    def rated(draft: Draft | None) -> list[Answer]:
        return draft.answers(model.confidence) if draft and may_define else []

    page = from_pages(analysis, sources, cascade, model.weights, room)
    statements = choose_statements(analysis, sources.statements, cascade.step)
    stated, opening = rated(from_statements(statements, analysis, cascade, room)), rated(page)
    quotes = max(opening, stated, key=_confidence)
    if page and page.says_what:
        quotes = opening
    if (quotes and page and "life" in page.features) or cascade.is_on_the_web:
        return definition(quotes)
    entries = (
        each
        for each in choices.unread
        if may_define and each.confidence >= least.passage
        if any(is_entry_for(name, each.passage) for name in analysis.target_names)
    )
    entry = max(entries, key=lambda e: (e.features["is_entry"], _is_a_term(e)), default=None)
    says_what = bool(stated or (page and page.says_what))
    if (
        says_what
        and _confidence(quotes) >= least.passage
        and quotes
        and not (entry and _is_a_term(entry))
    ):
        return definition(quotes)
    may_be_a_fact = asks_for_the(analysis) or (analysis.wants_several and not (entry or opening))
    glossary = rated(from_glossary(sources.glossary, room))
    if may_be_a_fact or not (entry or opening or glossary):
        # Of a person, only the sentences that name them can say who they are.
        asked = replace(choices, passages=sources.statements) if plan.needs_the_name else choices
        answers = asked.best(least, spans_only=plan.needs_the_name)
        if plan.needs_the_name:
            answers = [answer for answer in answers if describes(answer, analysis.target)]
        if answers and not _gives_way(answers[0], entry, bool(opening or glossary)):
            passages = choices.ranked(least) if asked is choices else choices.unread
            return Found(answers, cascade.step, passages)
    if entry:
        heading = (0, content_start(entry.passage))
        return definition([passage_answer(entry.passage, heading, entry.confidence)])
    if opening:
        return definition(opening)
    if glossary:
        return definition(glossary, "glossary")
    long_form = spelling_out(analysis, sources.statements)
    return definition(rated(from_statements(long_form, analysis, cascade, room)))


def _confidence(answers: list[Answer]) -> float:
    return answers[0].confidence if answers else 0.0


def _is_a_term(entry: ScoredPassage) -> bool:
    """A term's description defines it, while a section may only discuss its heading."""
    return any(block.kind == "term" for block in entry.passage.blocks[:3])


def _gives_way(fact: Answer, entry: ScoredPassage | None, is_defined: bool) -> bool:
    """Whether "What is the X?" is better answered by X's definition."""
    if fact.form == "passage":
        return bool(entry) or (is_defined and fact.confidence < LIKELY)
    # A few words out of a term's long description are not its value, unless they are a figure.
    is_described = entry and _is_a_term(entry) and len(entry.passage.text) > MAX_VALUE_CHARACTERS
    return bool(is_described) and fact.form == "span" and not any(map(str.isdigit, fact.text))
