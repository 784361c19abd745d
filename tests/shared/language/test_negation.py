import pytest

from shared.language.negation import denies


@pytest.mark.parametrize(
    ("sentence", "question", "is_denied"),
    [
        ("Ana never won the cup.", "who won the cup", True),
        ("Ana didn’t actually win the cup.", "who won the cup", True),
        ("Ana failed to win the cup.", "who won the cup", True),
        ("Ana never won the cup.", "who never won the cup", False),
        ("Ana won the cup, but Bo never won it.", "who won the cup", False),
        ("Ana did not win the cup until 1974.", "who won the cup", False),
        ("Ana, who did not train, won the cup.", "who won the cup", False),
    ],
)
def test_only_a_denial_of_what_is_asked_counts(sentence, question, is_denied):
    assert denies(sentence, 0, question, {"won", "win", "cup"}) is is_denied
