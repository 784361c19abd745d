import pytest

BOARDS = (
    "The Harbour Safety Board (HSB) and the Ferry Users Group (FUG) advise the port.",
    "The Harbour Safety Board is chaired by Nora Quill.",
    "The FUG is chaired by Piet Lowe.",
)


@pytest.mark.parametrize(
    ("question", "answer"),
    [("Who chairs the HSB?", "Nora Quill"), ("who chairs the ferry users group", "Piet Lowe")],
)
def test_an_acronym_and_its_long_form_find_each_other(library, question, answer):
    assert library(*BOARDS)(question).answers[0].text == answer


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
