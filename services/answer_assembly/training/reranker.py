"""Exporting a MiniLM cross-encoder as the reranker. Its weights are rounded, not trained."""

import shutil
from pathlib import Path

import onnx

from services.answer_assembly.training.reader.base_model import load_base_weights
from services.answer_assembly.training.reader.graph import Graph
from shared.contracts.errors import InputError
from shared.learning.onnx_sessions import MODEL_FILE, TOKENIZER_FILE


def export_reranker(base: Path, out: Path) -> None:
    """Write the model and its tokenizer into a folder. The same weights give the same bytes."""
    graph = Graph(load_base_weights(base))
    if "classifier.weight" not in graph.weights:
        raise InputError(f"The model in {base} is not a cross-encoder: it has no classifier.")
    op, constant = graph.op, graph.constant
    states = op("Add", graph.words(), graph.positions(graph.weight("positions.weight")))
    types = op("Gather", graph.weight("types.weight"), "token_type_ids")
    states = graph.add_and_norm(states, types, "norm")
    *lower, last = graph.layers
    for layer in lower:
        states = graph.layer(states, layer)
    # The score is read from the first token, so the last layer computes nothing else.
    states = graph.layer(states, last, wanted=op("Gather", states, constant([0]), axis=1))
    pooled = op("Tanh", graph.linear(op("Squeeze", states, constant([1])), "pooler.dense"))
    classifier = graph.weight("classifier.weight"), graph.weight("classifier.bias")
    op("Gemm", pooled, *classifier, transB=1, output="score")
    model = graph.model("reranker", ("input_ids", "token_type_ids"), {"score": 1})
    out.mkdir(parents=True, exist_ok=True)
    onnx.save(model, out / MODEL_FILE)
    shutil.copyfile(base / TOKENIZER_FILE, out / TOKENIZER_FILE)
