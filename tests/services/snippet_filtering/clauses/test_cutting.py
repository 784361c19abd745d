from services.snippet_filtering.clauses.cutting import cut_clauses
from shared.contracts.collections import Document
from shared.contracts.excerpts import Standing
from shared.documents.passages import opening, passages_of


def test_no_clause_ends_on_a_word_that_opens_the_next():
    text = "One of the last requests made by Mr. Pym was that, when he died, no bell be rung."
    page = opening(list(passages_of(Document(id="pym", text=text))))
    (clause,) = cut_clauses(page, (0, len(text)), Standing(0, 0, True, False))
    assert (clause.wording, clause.parts) == (text, [])


def test_two_spaces_may_stand_between_a_semicolon_and_its_and():
    text = "Ada Byrne was the keeper of the light for forty years;  and she wrote two books on it."
    page = opening(list(passages_of(Document(id="byrne", text=text))))
    (clause,) = cut_clauses(page, (0, len(text)), Standing(0, 0, True, True))
    assert clause.wording == text
