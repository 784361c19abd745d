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

--soak-time
: Sets the soak time. The default is in the settings.

soak_time
: How long the kiln stays at its top temperature. The default is 20 minutes.

--slip
: Prints the recipe.
"""
MENTIONS = [f"Stir slip number {n}, sieve the slip, and pour the slip slowly." for n in range(30)]


@pytest.mark.parametrize(
    ("question", "said", "embedded"),
    [
        ("What is slip?", "Clay thinned with water", True),
        ("What is slip?", "Clay thinned with water", False),
        ("What is LOI?", "gives off as gas", True),
        ("What is the default soak_time?", "20 minutes", True),
    ],
)
def test_the_entry_is_found_among_passages_that_use_the_word_more(
    library, question, said, embedded
):
    words = Document(id="words.md", title="Words", text=WORDS)
    assert said in library(words, *MENTIONS, embedded=embedded)(question).answers[0].text
