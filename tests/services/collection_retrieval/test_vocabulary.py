import pytest

from shared.language.irregular_forms import other_forms

BOARDS = (
    "The Harbour Safety Board (HSB) and the Ferry Users Group (FUG) advise the port.",
    "The Harbour Safety Board is chaired by Nora Quill.",
    "The FUG is chaired by Piet Lowe.",
)


@pytest.mark.parametrize(
    ("question", "answer"),
    [("Who chairs the HSB?", "Nora Quill"), ("who chairs the ferry users group", "Piet Lowe")],
)
@pytest.mark.parametrize("mode", ["accurate", "fast"])
def test_an_acronym_and_its_long_form_find_each_other(library, question, answer, mode):
    assert library(*BOARDS)(question, mode=mode).answers[0].text == answer


def test_a_typo_is_mended_with_a_warning_and_a_real_word_is_not(library):
    ask = library(
        "The Ardmore lighthouse was built in 1858.", "The Selwick light was built in 1901."
    )
    result = ask("When was the Ardmroe lighthuose built?")
    assert (result.answers[0].text, len(result.warnings)) == ("1858", 2)
    assert ask("When was the fight?").warnings == []


@pytest.mark.parametrize("asked", ["IdleTimeout", "idle timeout", "idle_timeout"])
def test_an_identifier_is_found_whole_and_by_its_parts(library, asked):
    ask = library("IdleTimeout defaults to 30 seconds.", "RetryDelay defaults to 5 seconds.")
    assert ask(f"What is the default {asked}?").answers[0].text == "30 seconds"


def test_a_number_picks_its_passage_from_many_that_mean_the_same(library):
    crates = [f"Crate {n} left at dawn. Ana loaded crate {n} with wool. " * 4 for n in range(40)]
    best = library(*crates)("Who loaded crate 7?").answers[0]
    assert (best.text, best.evidence[0].sentence) == ("Ana", "Ana loaded crate 7 with wool.")


def test_an_irregular_form_finds_its_word_without_vectors(library):
    ask = library("The council bought it in 1950.", "The council sold it in 1972.", embedded=False)
    for verb, year in (("buy", "1950"), ("sell", "1972")):
        assert ask(f"When did the council {verb} it?", layers="words").answers[0].text == year


def test_a_form_that_is_often_another_word_stands_for_nothing_else():
    assert (other_forms("find"), other_forms("found")) == (["found"], [])
