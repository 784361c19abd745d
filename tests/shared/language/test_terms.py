import pytest
from hypothesis import given
from hypothesis import strategies as st

from shared.language.answer_overlap import answer_tokens, token_f1
from shared.language.proximity import shortest_cover
from shared.language.questions import canonical_question
from shared.language.terms import content_terms, stems, words


def test_words_are_folded_and_split():
    assert words("O'Neil’s CAFÉ, U.S.A.: snake_case 狐狸") == [
        "oneil", "cafe", "usa", "snake", "case", "狐", "狸",
    ]  # fmt: skip


def test_letters_with_strokes_fold_as_people_type_them():
    assert words("Łódź, Søren, Đức, Æsop") == ["lodz", "soren", "duc", "aesop"]


def test_content_terms_are_stems_without_stop_words():
    assert content_terms("What do the foxes dig?") == ["fox", "dig"]


@given(st.text(st.characters(max_codepoint=0x4FF)))
def test_case_does_not_change_a_question(text):
    assert canonical_question(text.upper()) == canonical_question(text.lower())


@pytest.mark.parametrize("name", ["Straße", "İzmir", "Diyarbakır", "Ὀδυσσεύς", "U.S.", "हिन्दी"])
def test_a_name_has_the_same_terms_in_a_question_as_in_a_document(name):
    assert stems(canonical_question(name.upper())) == stems(name)


def test_punctuation_goes_except_inside_words_and_numbers():
    assert (
        canonical_question('What\'s "Levi’s" price: $1,000.50?') == "what is levi's price $1,000.50"
    )


def test_the_shortest_cover_holds_every_term_that_occurs():
    assert shortest_cover(list("axxbxab"), {"a", "b", "z"}) == (2, 2)
    assert shortest_cover(list("xx"), {"a"}) == (0, 0)


def test_answers_compare_by_squads_rules():
    assert answer_tokens("The U.S. Army!") == ["us", "army"]
    assert token_f1(["old", "mill"], ["mill"]) == pytest.approx(2 / 3)


def test_stems_are_those_that_stored_indexes_hold():
    """Versions of the Snowball stemmer differ on such words."""
    text = "added evening international organization university emergency paste biologist skies"
    assert (
        stems(text) == "add evening internat organiz universiti emergenc paste biolog sky".split()
    )
