import pytest

from shared.language.definitions import defines, is_title_of


@pytest.mark.parametrize(
    "sentence",
    [
        "A weir is a low dam.",
        "Weirs are barriers across a river.",
        "In hydraulics, farming and fishing, a weir is any low dam.",
        "A lasher or weir is a low dam.",
        "A lasher (also weir) is a low dam.",
        "A lasher, also called a weir, is a low dam.",
        'The term "weir" usually refers to a low dam.',
        "A **weir** (/wɪər/) is one of the oldest dams.",
    ],
)
def test_a_sentence_defines_each_name_of_its_subject(sentence):
    assert defines(sentence, ["weir"])


@pytest.mark.parametrize(
    "sentence",
    [
        "The weir keeper is a busy man.",
        "Below the weir is a pool.",
        "A sluice, unlike a weir, is a gate.",
        "Weirs are not allowed here.",
        "The weir was rebuilt in 1890.",
        "A pool is the water below a weir.",
    ],
)
def test_a_sentence_that_only_uses_the_word_does_not(sentence):
    assert not defines(sentence, ["weir"])


def test_a_title_names_its_subject_whatever_is_added_to_tell_it_apart():
    titles = ["Tarn Mills", "Tarn Mill (company)", "Tarn Mills Ltd - Holm Directory", "Tarn"]
    assert [is_title_of(title, ["tarn mills"]) for title in titles] == [True, True, True, False]
