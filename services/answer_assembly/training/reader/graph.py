"""A MiniLM encoder as an int8 ONNX graph, from which each exported model is built.

The graph is written out here, not traced: it then uses ONNX Runtime's fused operators, and its
weights keep their names, so that training can go on from an exported reader.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import onnx
import torch
from onnx import TensorProto, helper, numpy_helper
from torch import Tensor

from services.answer_assembly.training.reader.fast_linear import OPSETS, quantize
from services.answer_assembly.training.reader.network import HEAD_SIZE, NORM_EPSILON

_FUSED = ("DynamicQuantizeMatMul", "MultiHeadAttention", "Gelu")


class Graph:
    def __init__(self, weights: Mapping[str, Tensor]) -> None:
        self.weights = weights
        self.nodes: list[onnx.NodeProto] = []
        self.constants: list[TensorProto] = []
        self.width = weights["words.weight"].shape[1]
        self.layers = sorted(n.removesuffix(".up.bias") for n in weights if n.endswith(".up.bias"))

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

    def words(self) -> str:
        """The embedding of each of `input_ids`."""
        op, words = self.op, self.weights["words.weight"]
        scales = words.abs().amax(1, keepdim=True).clamp_min(1e-8) / 127
        integers = self.constant((words / scales).round().to(torch.int8).numpy(), "words.int8")
        return op(
            "Mul",
            op("Cast", op("Gather", integers, "input_ids"), to=TensorProto.FLOAT),
            op("Gather", self.constant(scales.numpy(), "words.scales"), "input_ids"),
        )

    def positions(self, table: str) -> str:
        """A row of the table for each of `input_ids`."""
        length = self.op("Shape", "input_ids", start=1)
        return self.op("Slice", table, self.constant([0]), length)

    def layer(self, states: str, name: str, wanted: str = "") -> str:
        """`wanted` are the states of the only tokens whose output is needed. By default, all."""
        wanted = wanted or states
        query = self.linear(wanted, f"{name}.query")
        others = (self.linear(states, f"{name}.{side}") for side in ("key", "value"))
        attended = self.op("MultiHeadAttention", query, *others, num_heads=self.width // HEAD_SIZE)
        mixed = self.add_and_norm(self.linear(attended, f"{name}.mix"), wanted, f"{name}.mix_norm")
        wide = self.op("Gelu", self.linear(mixed, f"{name}.up"))
        return self.add_and_norm(self.linear(wide, f"{name}.down"), mixed, f"{name}.down_norm")

    def model(
        self, name: str, inputs: Sequence[str], outputs: Mapping[str, int | str]
    ) -> onnx.ModelProto:
        """Each input has a number for each token. `outputs` gives each output's length."""
        described = helper.make_graph(
            self.nodes,
            name,
            [helper.make_tensor_value_info(n, TensorProto.INT64, [1, "tokens"]) for n in inputs],
            [
                helper.make_tensor_value_info(output, TensorProto.FLOAT, [1, length])
                for output, length in outputs.items()
            ],
            self.constants,
        )
        return helper.make_model(described, opset_imports=OPSETS, ir_version=8)
