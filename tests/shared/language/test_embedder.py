import numpy as np
import pytest

from shared.language.meaning.embedder import MAX_TOKENS, embedder


@pytest.mark.parametrize("text", ["", "Zoë ran.", "\x00 \ud800 [SEP]"])
def test_any_text_gives_a_vector_of_length_1(text):
    vector = embedder().embed(text)
    assert (vector.shape, vector.dtype) == ((384,), np.float32)
    assert np.linalg.norm(vector) == pytest.approx(1)


def test_only_the_opening_of_a_long_text_counts():
    opening = "mill " * MAX_TOKENS
    assert (embedder().embed(opening) == embedder().embed(opening + "ferry " * 999)).all()
