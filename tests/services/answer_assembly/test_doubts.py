"""Quotes that fit a question well, and are wrong."""

import pytest

RELEASES = "Version 3.1.2 came out on 4 May. It is small. Version 3.2.0 came out on 9 June."
PUMPS = ("The P-10 pump moves 40 litres a minute.", "The P-12 pump moves 55 litres a minute.")


def first(result):
    return result.answers[0].text if result.answers else None


@pytest.mark.parametrize(
    ("texts", "question", "answer"),
    [
        ([RELEASES], "When did version 3.1.2 come out?", "4 May"),
        ([RELEASES], "When did version 3.2.0 come out?", "9 June"),
        ([RELEASES], "When did version 3.2.1 come out?", None),
        (PUMPS, "How many litres a minute does the P12 move?", "55"),
        (PUMPS, "How many litres a minute does the P-21 pump move?", None),
        (["The Wren van carries 900 kg."], "How much does the Heron van carry?", None),
        (["Ivo Marsh never won the regatta."], "Who won the regatta?", None),
        (["Ivo Marsh never won the regatta."], "Who never won the regatta?", "Ivo Marsh"),
    ],
)
def test_a_look_alike_or_a_denial_is_no_answer(library, texts, question, answer):
    found = first(library(*texts)(question))
    assert answer in found if answer else found is None
