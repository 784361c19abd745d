"""Exporting all-MiniLM-L6-v2 as the embedding model. Its weights are rounded, not trained."""

import shutil
from pathlib import Path

import onnx
import torch
from onnx import TensorProto, helper

from services.answer_assembly.training.reader.base_model import load_base_weights, minilm_folder
from services.answer_assembly.training.reader.export import _Graph
from services.answer_assembly.training.reader.fast_linear import OPSETS
from services.answer_assembly.training.reader.network import HEAD_SIZE
from shared.language.meaning.embedder import MAX_TOKENS, MODEL_FILE, TOKENIZER_FILE


def export_embedding(out: Path) -> None:
    """Write the model and its tokenizer into a folder. The same weights give the same bytes."""
    source = minilm_folder()
    graph = _Graph(load_base_weights(source))
    width = graph.weights["words.weight"].shape[1]
    states = _embeddings(graph)
    for name in sorted(name for name in graph.weights if name.endswith(".up.bias")):
        states = _layer(graph, states, name.removesuffix(".up.bias"), width // HEAD_SIZE)
    mean = graph.op("ReduceMean", states, axes=[1], keepdims=0)
    graph.op("LpNormalization", mean, axis=1, output="vector")
    described = helper.make_graph(
        graph.nodes,
        "embedding",
        [helper.make_tensor_value_info("input_ids", TensorProto.INT64, [1, "tokens"])],
        [helper.make_tensor_value_info("vector", TensorProto.FLOAT, [1, width])],
        graph.constants,
    )
    out.mkdir(parents=True, exist_ok=True)
    onnx.save(helper.make_model(described, opset_imports=OPSETS, ir_version=8), out / MODEL_FILE)
    shutil.copyfile(source / TOKENIZER_FILE, out / TOKENIZER_FILE)


def _embeddings(graph: _Graph) -> str:
    op, constant, weights = graph.op, graph.constant, graph.weights
    words = weights["words.weight"]
    scales = words.abs().amax(1, keepdim=True).clamp_min(1e-8) / 127
    integers = constant((words / scales).round().to(torch.int8).numpy(), "words.int8")
    states = op(
        "Mul",
        op("Cast", op("Gather", integers, "input_ids"), to=TensorProto.FLOAT),
        op("Gather", constant(scales.numpy(), "words.scales"), "input_ids"),
    )
    # A single text has only the first token type, so that is added to the positions beforehand.
    places = weights["positions.weight"][:MAX_TOKENS] + weights["types.weight"][0]
    length = op("Shape", "input_ids", start=1)
    used = op("Slice", constant(places.numpy(), "places"), constant([0]), length)
    return graph.add_and_norm(states, used, "norm")


def _layer(graph: _Graph, states: str, name: str, heads: int) -> str:
    sides = (graph.linear(states, f"{name}.{side}") for side in ("query", "key", "value"))
    attended = graph.op("MultiHeadAttention", *sides, num_heads=heads)
    states = graph.add_and_norm(graph.linear(attended, f"{name}.mix"), states, f"{name}.mix_norm")
    wide = graph.op("Gelu", graph.linear(states, f"{name}.up"))
    return graph.add_and_norm(graph.linear(wide, f"{name}.down"), states, f"{name}.down_norm")
