"""From sampled passages to drafts of every kind, in the order in which to try them."""

import random
from collections.abc import Iterator, Sequence
from itertools import groupby, zip_longest

from services.qplm_annotation.suggestions.definitions import (
    acronym_drafts,
    definition_drafts,
    may_define,
    without_asides,
)
from services.qplm_annotation.suggestions.english import Dictionary, Usage
from services.qplm_annotation.suggestions.entries import entry_drafts, summary_drafts
from services.qplm_annotation.suggestions.facts import fact_drafts, may_state_a_fact
from services.qplm_annotation.suggestions.headings import heading_drafts
from services.qplm_annotation.suggestions.instructions import instruction_drafts
from services.qplm_annotation.suggestions.places import Statement, is_an_example, statements_of
from services.qplm_annotation.suggestions.tables import table_drafts
from shared.contracts.excerpts import Passage
from shared.contracts.suggestions import Draft, DraftKind
from shared.language.qplm.annotator import Annotator

# Parsing is most of the cost, so only this many sentences are parsed for each purpose.
MAX_DEFINING, MAX_FACTUAL = 15, 50
MAX_QUESTION_CHARACTERS = 90
MAX_DRAFTS = 30


def draft_questions(
    passages: Sequence[Passage], annotator: Annotator, dictionary: Dictionary
) -> list[Draft]:
    """The kinds take turns, in a random order. A document's passages are to come together."""
    passages = [passage for passage in passages if not is_an_example(passage)]
    statements = [s for passage in passages for s in statements_of(passage) if s.source.strip()]
    usage = Usage((statement.source for statement in statements), dictionary)
    made = [*_from_structure(passages, usage), *_from_sentences(statements, annotator, usage)]
    drafts = list(
        {d.question: d for d in made if len(d.question) <= MAX_QUESTION_CHARACTERS}.values()
    )
    by_kind: dict[DraftKind, list[Draft]] = {}
    for draft in random.sample(drafts, len(drafts)):
        by_kind.setdefault(draft.kind, []).append(draft)
    return [draft for turn in zip_longest(*by_kind.values()) for draft in turn if draft][
        :MAX_DRAFTS
    ]


def _from_structure(passages: Sequence[Passage], usage: Usage) -> Iterator[Draft]:
    for passage in passages:
        for drafter in (heading_drafts, entry_drafts, table_drafts):
            yield from drafter(passage, usage)
    for _, of_one_page in groupby(passages, key=lambda passage: passage.document_id):
        yield from summary_drafts(list(of_one_page), usage.dictionary)


def _from_sentences(
    statements: list[Statement], annotator: Annotator, usage: Usage
) -> Iterator[Draft]:
    for statement in statements:
        yield from acronym_drafts(statement, usage)
        yield from instruction_drafts(statement, usage)
    shuffled = random.sample(statements, len(statements))
    defining = list(filter(may_define, shuffled))[:MAX_DEFINING]
    factual = list(filter(may_state_a_fact, shuffled))[:MAX_FACTUAL]
    parses = annotator.sentences([(without_asides(s), 0) for s in defining])
    for statement, parsed in zip(defining, parses, strict=True):
        yield from definition_drafts(statement, parsed.tree, usage)
    parses = annotator.sentences([(s.source, s.span[0]) for s in factual])
    for statement, parsed in zip(factual, parses, strict=True):
        yield from fact_drafts(statement, parsed)
