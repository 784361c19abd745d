"""When the vectors are searched."""

import pytest

from shared.contracts.request import Question

TEXTS = [
    "The paper mill at Tarn closed in 1974.",
    "The paper shop opens at nine.",
    "The ferry is closed on Sundays.",
    "A physician visits the island each week.",
]


@pytest.mark.parametrize(
    ("question", "mode", "by_meaning", "first"),
    [
        ("When did the paper mill close?", "fast", False, "0"),
        ("When did the paper mill close?", "accurate", True, "0"),
        ("How often does a doctor come here?", "fast", True, "3"),
    ],
)
def test_the_fast_mode_spares_the_vectors_if_the_words_are_enough(
    pipeline, library, question, mode, by_meaning, first
):
    asked = Question(question=question, collection=library(*TEXTS).collection, mode=mode)
    best = pipeline.run(asked, until="snippet_filtering").findings.sources.passages[0]
    assert (best.document_id, best.cosine is not None) == (first, by_meaning)
