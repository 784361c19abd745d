"""The span network as an int8 ONNX model, and back."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import onnx
import torch
from onnx import TensorProto, helper, numpy_helper
from torch import Tensor

from services.answer_assembly.spans.reader import FORMAT
from services.answer_assembly.training.reader.graph import Graph
from services.answer_assembly.training.reader.network import FEATURE_GAIN
from shared.contracts.errors import InputError

OUTPUTS = ("start_logits", "end_logits")


def export_reader(weights: Mapping[str, Tensor], path: Path) -> None:
    graph = Graph(weights)
    states = _embeddings(graph)
    for layer in graph.layers:
        states = graph.layer(states, layer)
    logits = graph.op("MatMul", states, graph.op("Transpose", graph.weight("span.weight")))
    logits = graph.op("Add", logits, graph.weight("span.bias"))
    for column, name in enumerate(OUTPUTS):
        graph.op("Gather", logits, graph.constant(column), axis=2, output=name)
    inputs = ("input_ids", "token_type_ids", "shape_ids")
    model = graph.model("reader", inputs, dict.fromkeys(OUTPUTS, "tokens"))
    helper.set_model_props(model, {"askline_format": FORMAT})
    onnx.save(model, path)


def import_reader(path: Path) -> dict[str, Tensor]:
    """The weights of an exported reader, as floats."""
    model = onnx.load(path)
    if {entry.key: entry.value for entry in model.metadata_props}.get("askline_format") != FORMAT:
        raise InputError(f"{path} was not trained by Askline, so training cannot go on from it.")
    weights = {
        constant.name: torch.tensor(numpy_helper.to_array(constant))
        for constant in model.graph.initializer
    }
    for name in [name.removesuffix(".int8") for name in weights if name.endswith(".int8")]:
        scaled = weights[f"{name}.int8"] * weights[f"{name}.scales"]
        weights[f"{name}.weight"] = scaled if name == "words" else scaled.T.contiguous()
    return weights


def _embeddings(graph: Graph) -> str:
    op, constant = graph.op, graph.constant
    states = op("Add", graph.words(), graph.positions(graph.weight("positions.weight")))
    states = op("Add", states, op("Gather", graph.weight("types.weight"), "token_type_ids"))

    def equal_pairs(keys: str) -> str:
        return op(
            "Equal", op("Unsqueeze", keys, constant([2])), op("Unsqueeze", keys, constant([1]))
        )

    across = op("Not", equal_pairs("token_type_ids"))
    match = op("Mul", "token_type_ids", constant(3))
    for keys in ("input_ids", op("Gather", graph.weight("stems"), "input_ids")):
        pairs = op("Cast", op("And", equal_pairs(keys), across), to=TensorProto.INT64)
        match = op("Add", match, op("ReduceMax", pairs, axes=[2], keepdims=0))
    features = op(
        "Add",
        op("Gather", graph.weight("matches.weight"), match),
        op("Gather", graph.weight("shapes.weight"), "shape_ids"),
    )
    return graph.add_and_norm(
        states, op("Mul", features, constant(np.float32(FEATURE_GAIN))), "norm"
    )
