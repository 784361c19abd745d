"""For each kind of trained model, a command whose output shows that the model is in use."""

from collections.abc import Callable
from dataclasses import dataclass, field

import pytest

from tests.release import samples

CRATE = ("ask", "When did crate 107 leave?", "--collection", "crates", "--min-confidence", "0")


@dataclass(frozen=True)
class Probe:
    """`models` maps settings to paths among the models; `without` is the same, less the model."""

    models: dict
    command: tuple
    observe: Callable
    without: dict = field(default_factory=dict)

    def run(self, program, folder, models=None):
        paths = {s: folder / p for s, p in (self.models if models is None else models).items()}
        # Short, so that a definition has to choose among clauses.
        program = program.using(home=folder / "home", definition_characters=150, **paths)
        return self.observe(program.json(*(word.format(folder) for word in self.command)))


def like(recorded):
    """Words must be equal. Scores may drift a little with the libraries' arithmetic."""
    if isinstance(recorded, list):
        return list(map(like, recorded))
    return recorded if isinstance(recorded, str) else pytest.approx(recorded, rel=0.02, abs=0.02)


def _best_answer(rows):
    return rows[0]["answers"][0]["text"]


PROBES = {
    "reader": Probe({"reader": "reader"}, CRATE, _best_answer),
    "fast": Probe({"fast_model": "fast"}, (*CRATE, "--mode", "fast"), _best_answer),
    "confidence": Probe(
        {"fast_model": "confidence", "ranker": "ranker"},
        (*CRATE, "--mode", "fast"),
        lambda rows: rows[0]["answers"][0]["confidence"],
        without={"fast_model": "fast", "ranker": "ranker"},
    ),
    "ranker": Probe(
        {"ranker": "ranker"},
        # Not CRATE's question, as releases differ in whether "leave" finds "left".
        ("search", "Is crate 107 green?", "--collection", "crates", "--top", "3"),
        lambda rows: [passage["score"] for passage in rows[0]["passages"]],
    ),
    **{
        f"answer-type {classifier}": Probe(
            {"answer_type_model": "types.npz"},
            ("analyze", "Which shelf holds pink?", "--classifier", classifier),
            lambda rows: rows[0]["answer_type"],
        )
        for classifier in ("linear", "trie")
    },
    "qplm": Probe(
        {"rules": "rules"},
        ("annotate", "Ana filled the jug with milk."),
        lambda rows: [f"{t['label']} {t['head']} {t['answer']}" for t in rows[0]["triples"]],
    ),
    "biography": Probe(
        {"biography_model": "biography.json.gz"},
        ("classify", "--file", "{}/pages.jsonl"),
        lambda rows: [row["score"] for row in rows],
    ),
    "definitions": Probe(
        {"definition_model": "definitions.json"},
        ("ask", samples.PERSON, "--collection", "people", "--min-confidence", "0"),
        lambda rows: [answer["text"] for answer in rows[0]["answers"]],
    ),
}
