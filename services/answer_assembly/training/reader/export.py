"""The span network as an int8 ONNX model, and back.

The graph is written out here, not traced: it then uses ONNX Runtime's fused operators, and its
weights keep their names, so that training can go on from an exported reader.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import onnx
import torch
from onnx import TensorProto, helper, numpy_helper
from torch import Tensor

from services.answer_assembly.spans.reader import FORMAT
from services.answer_assembly.training.reader.fast_linear import OPSETS, quantize
from services.answer_assembly.training.reader.network import FEATURE_GAIN, HEAD_SIZE, NORM_EPSILON
from shared.contracts.errors import InputError

_FUSED = ("DynamicQuantizeMatMul", "MultiHeadAttention", "Gelu")


class _Graph:
    def __init__(self, weights: Mapping[str, Tensor]) -> None:
        self.weights = weights
        self.nodes: list[onnx.NodeProto] = []
        self.constants: list[TensorProto] = []

    def op(self, kind: str, *inputs: str, output: str = "", **attributes: Any) -> str:
        output = output or f"{kind}_{len(self.nodes)}"
        domain = "com.microsoft" if kind in _FUSED else ""
        self.nodes.append(helper.make_node(kind, inputs, [output], domain=domain, **attributes))
        return output

    def constant(self, value: Any, name: str = "") -> str:
        name = name or f"constant_{len(self.constants)}"
        self.constants.append(numpy_helper.from_array(np.asarray(value), name))
        return name

    def weight(self, name: str) -> str:
        return self.constant(self.weights[name].numpy(), name)

    def linear(self, states: str, name: str) -> str:
        integers, scales = quantize(self.weights[f"{name}.weight"])
        matrix = self.constant(integers.numpy(), f"{name}.int8")
        scale = self.constant(scales.numpy(), f"{name}.scales")
        return self.op(
            "DynamicQuantizeMatMul", states, matrix, scale, "", self.weight(f"{name}.bias")
        )

    def add_and_norm(self, left: str, right: str, name: str) -> str:
        gain, bias = self.weight(f"{name}.weight"), self.weight(f"{name}.bias")
        summed = self.op("Add", left, right)
        return self.op("LayerNormalization", summed, gain, bias, epsilon=NORM_EPSILON)


def export_reader(weights: Mapping[str, Tensor], path: Path) -> None:
    graph = _Graph(weights)
    states = _embeddings(graph)
    heads = weights["words.weight"].shape[1] // HEAD_SIZE
    for layer in (name.removesuffix(".up.bias") for name in sorted(weights) if ".up.bias" in name):
        sides = (graph.linear(states, f"{layer}.{side}") for side in ("query", "key", "value"))
        attended = graph.op("MultiHeadAttention", *sides, num_heads=heads)
        states = graph.add_and_norm(
            graph.linear(attended, f"{layer}.mix"), states, f"{layer}.mix_norm"
        )
        wide = graph.op("Gelu", graph.linear(states, f"{layer}.up"))
        states = graph.add_and_norm(
            graph.linear(wide, f"{layer}.down"), states, f"{layer}.down_norm"
        )
    logits = graph.op("MatMul", states, graph.op("Transpose", graph.weight("span.weight")))
    logits = graph.op("Add", logits, graph.weight("span.bias"))
    outputs = [
        graph.op("Gather", logits, graph.constant(column), axis=2, output=name)
        for column, name in enumerate(("start_logits", "end_logits"))
    ]
    inputs = ("input_ids", "token_type_ids", "shape_ids")
    described = helper.make_graph(
        graph.nodes,
        "reader",
        [helper.make_tensor_value_info(name, TensorProto.INT64, [1, "tokens"]) for name in inputs],
        [helper.make_tensor_value_info(name, TensorProto.FLOAT, [1, "tokens"]) for name in outputs],
        graph.constants,
    )
    model = helper.make_model(described, opset_imports=OPSETS, ir_version=8)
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


def _embeddings(graph: _Graph) -> str:
    op, constant = graph.op, graph.constant
    words = graph.weights["words.weight"]
    scales = words.abs().amax(1, keepdim=True).clamp_min(1e-8) / 127
    integers = constant((words / scales).round().to(torch.int8).numpy(), "words.int8")
    states = op(
        "Mul",
        op("Cast", op("Gather", integers, "input_ids"), to=TensorProto.FLOAT),
        op("Gather", constant(scales.numpy(), "words.scales"), "input_ids"),
    )
    length = op("Shape", "input_ids", start=1)
    states = op("Add", states, op("Slice", graph.weight("positions.weight"), constant([0]), length))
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
