"""A short account of an organisation or a concept: its author's own lead, without repeats."""

from services.answer_assembly.definitions.clause_scoring import ClauseTerms
from services.answer_assembly.definitions.selection import adds_enough, fitted_to, is_out_of_context
from shared.contracts.excerpts import Clause

# The account ends once this many clauses have not fitted. Otherwise short clauses from far down
# the page would fill the rest.
MAX_PASSED_OVER = 3


def compose_account(found: list[Clause], room: int) -> list[Clause]:
    """The first clause says what the thing is. The others keep the order of their pages."""
    chosen = [fitted_to(ClauseTerms.of(found[0]), room // 2)]
    said, passed_over = set(chosen[0].terms), 0
    room -= len(chosen[0].text)
    for whole in map(ClauseTerms.of, found[1:]):
        clause = fitted_to(whole, room)
        if len(clause.text) > room:
            passed_over += 1
        elif adds_enough(clause, said) and not is_out_of_context(clause, chosen):
            chosen.append(clause)
            said |= clause.terms
            room -= len(clause.text)
        if passed_over == MAX_PASSED_OVER:
            break
    return [clause.source for clause in chosen]
