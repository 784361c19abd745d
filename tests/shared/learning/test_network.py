import random

from shared.learning.network import Network


def test_it_learns_that_which_feature_matters_depends_on_the_question():
    rng = random.Random(0)

    def candidates():
        by_words = rng.random() < 0.5
        rows = [{"a": rng.random(), "b": rng.random(), "style": by_words} for _ in range(4)]
        best = max(rows, key=lambda row: row["a" if by_words else "b"])
        return [(row, row is best) for row in rows]

    fitted = Network.fit([(candidates(), 1.0) for _ in range(300)], penalty=0.1)
    network = Network.model_validate_json(fitted.model_dump_json())
    right = 0
    for items in (candidates() for _ in range(200)):
        scores = network.scores([row for row, _ in items])
        right += items[scores.index(max(scores))][1]
    assert right > 175
