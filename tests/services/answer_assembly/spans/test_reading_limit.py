"""How far the reader goes when nothing that it finds is convincing."""

import pytest

from services.answer_assembly.spans import answers
from services.answer_assembly.spans.reader import Reader
from services.answer_assembly.spans.windows import USUAL_CHARACTERS

TOWNS = ("Tarn", "Wick", "Holt", "Fell", "Scar", "Moor")
TEXTS = [
    f"The ferry at {town} carries sheep, timber, slate and wool over the sound in all but the "
    "worst weather, and the pilot, who lives in the white house by the slipway, rings a bell "
    "before each crossing so that those who are still in the shop, the inn or the chapel have time "
    "to come down to the water with their dogs, their bicycles and whatever they have bought."
    for town in TOWNS
]


@pytest.mark.parametrize(
    ("options", "reads_on"),
    [
        ({}, False),
        ({"min_confidence": 0.8}, False),
        ({"min_confidence": 0}, True),
        ({"mode": "thorough"}, True),
    ],
)
def test_only_a_guess_or_thorough_mode_reads_past_the_limit(
    library, monkeypatch, options, reads_on
):
    lengths, read = [], Reader.read

    def counting(self, question, passage):
        lengths.append(len(passage.wording))
        return read(self, question, passage)

    monkeypatch.setattr(Reader, "read", counting)
    # Sentences that repeat the answer are read besides, as evidence for it.
    monkeypatch.setattr(answers, "MAX_CORROBORATIONS", 0)
    library(*TEXTS)("How much does the ferry pilot earn?", **options)
    assert sum(lengths) >= USUAL_CHARACTERS
    assert (sum(lengths[:-1]) >= USUAL_CHARACTERS) == reads_on
