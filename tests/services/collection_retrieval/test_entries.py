"""A term or a section that bears the very name that is asked about."""

import pytest

from shared.contracts.collections import Document

WORDS = """# Words

Slip
: Clay thinned with water, for joining and decorating.

LOI
: See loss on ignition.

Loss on ignition
: The weight that a material gives off as gas when it is fired.

--slip
: Prints the recipe.
"""
MENTIONS = [f"Stir slip number {n}, sieve the slip, and pour the slip slowly." for n in range(30)]


@pytest.mark.parametrize("embedded", [True, False])
@pytest.mark.parametrize(
    ("question", "said"),
    [("What is slip?", "Clay thinned with water"), ("What is LOI?", "gives off as gas")],
)
def test_the_entry_is_found_among_passages_that_use_the_word_more(
    library, question, said, embedded
):
    words = Document(id="words.md", title="Words", text=WORDS)
    assert said in library(words, *MENTIONS, embedded=embedded)(question).answers[0].text
