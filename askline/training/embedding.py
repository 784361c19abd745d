"""Exporting all-MiniLM-L6-v2 as the embedding model. Its weights are rounded, not trained."""

import shutil
from pathlib import Path

import onnx

from services.answer_assembly.training.reader.base_model import load_base_weights, minilm_folder
from services.answer_assembly.training.reader.graph import Graph
from shared.language.meaning.embedder import MAX_TOKENS
from shared.learning.onnx_sessions import MODEL_FILE, TOKENIZER_FILE


def export_embedding(out: Path) -> None:
    """Write the model and its tokenizer into a folder. The same weights give the same bytes."""
    source = minilm_folder()
    weights = load_base_weights(source)
    graph = Graph(weights)
    # A single text has only the first token type, so that is added to the positions beforehand.
    places = weights["positions.weight"][:MAX_TOKENS] + weights["types.weight"][0]
    states = graph.add_and_norm(
        graph.words(), graph.positions(graph.constant(places.numpy(), "places")), "norm"
    )
    for layer in graph.layers:
        states = graph.layer(states, layer)
    mean = graph.op("ReduceMean", states, axes=[1], keepdims=0)
    graph.op("LpNormalization", mean, axis=1, output="vector")
    out.mkdir(parents=True, exist_ok=True)
    onnx.save(graph.model("embedding", ["input_ids"], {"vector": graph.width}), out / MODEL_FILE)
    shutil.copyfile(source / TOKENIZER_FILE, out / TOKENIZER_FILE)
