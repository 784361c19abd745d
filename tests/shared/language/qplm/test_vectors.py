import pytest

from shared.language.qplm.vectors import Dimension, similarity_parts

# Figures 4.7 to 4.9 of Pizzato (2009): each vector's IDFs, then the frequencies in Q and D1 to D4.
FIGURES = {
    "words": [
        (1, 2, 2, 4), (0.25,) * 4,
        (0, 0.01, 0.01, 0.01), (0.01, 0, 0.02, 0), (0, 0, 0.03, 0.02), (0, 0.01, 0, 0.05),
    ],
    "word_roles": [
        (2, 3, 2.5, 4.5), (0.25,) * 4,
        (0, 0.01, 0.01, 0.01), (0.01, 0, 0.01, 0), (0, 0, 0.02, 0.01), (0, 0.01, 0, 0.02),
    ],
    "relations": [
        (5.5, 7.5, 10), (1 / 3,) * 3,
        (0, 0.01, 0.01), (0, 0, 0), (0, 0.01, 0), (0, 0, 0.01),
    ],
}  # fmt: skip


def row(number):
    return {
        vector: {Dimension(vector, (str(i),)): value for i, value in enumerate(rows[number])}
        for vector, rows in FIGURES.items()
    }


@pytest.mark.parametrize(
    ("document", "cosines", "final"),
    [
        (1, (0.9798, 0.9480, 0.9153), 0.9477),
        (2, (0.4366, 0.5094, 0.0000), 0.3153),
        (3, (0.8800, 0.7746, 0.5492), 0.7346),
        (4, (0.8358, 0.8302, 0.7323), 0.7994),
    ],
)
def test_the_scores_are_those_of_figure_4_10(document, cosines, final):
    idf = {d.name: value for vector in row(0).values() for d, value in vector.items()}
    parts = similarity_parts(row(1), row(1 + document), idf)
    assert [3 * part for part in parts.values()] == pytest.approx(cosines, abs=1e-4)
    assert sum(parts.values()) == pytest.approx(final, abs=1e-4)
