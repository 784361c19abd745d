"""A linear layer that trains about twice as fast on a CPU.

Forward, it multiplies in int8 with the operator that the exported model uses, so the network also
learns to live with that rounding. Backward, it uses a sample of the tokens: most have almost no
gradient, and sampling in proportion to its size keeps the sum unbiased for little added variance.
"""

from functools import cache
from typing import Any

import torch
from onnx import TensorProto, helper
from torch import Tensor, nn

from shared.learning.onnx_sessions import Session, open_session

# Seven bits: without VNNI, x86 sums pairs of 8-bit products in 16 bits, which full range overflows.
WEIGHT_RANGE = 63
# The variance that sampling may add to a layer's gradient, as a share of its squared size.
ADDED_VARIANCE = 0.007
# Twice as fast on a processor that multiplies in bfloat16, and far slower on any other.
BACKWARD_TYPE = torch.bfloat16 if torch.cpu._is_avx512_bf16_supported() else torch.float32
OPSETS = [helper.make_opsetid("", 17), helper.make_opsetid("com.microsoft", 1)]


def quantize(weight: Tensor) -> tuple[Tensor, Tensor]:
    """An (outputs, inputs) matrix as int8 (inputs, outputs), and a scale for each output."""
    scales = weight.abs().amax(1).clamp_min(1e-8) / WEIGHT_RANGE
    return (weight / scales[:, None]).round_().to(torch.int8).T.contiguous(), scales


class FastLinear(nn.Linear):
    """Call `requantize` whenever the weight has changed."""

    @torch.no_grad()
    def requantize(self) -> None:
        integers, scales = quantize(self.weight)
        self.operands = {"weight": integers.numpy(), "scales": scales.numpy()}
        # Without bfloat16, `to` would return the parameter itself, which would then be saved twice.
        self.rounded = self.weight.detach().to(BACKWARD_TYPE)

    def forward(self, input: Tensor) -> Tensor:
        output: Tensor = _Product.apply(input, self.weight, self.bias, self)  # type: ignore[no-untyped-call]
        return output


class _Product(torch.autograd.Function):
    @staticmethod
    def forward(ctx: Any, states: Tensor, weight: Tensor, bias: Tensor, layer: Any) -> Tensor:
        ctx.save_for_backward(states, layer.rounded)
        feed = {"states": states.detach().numpy(), "bias": bias.detach().numpy(), **layer.operands}
        return torch.from_numpy(_int8_product().run(None, feed)[0])

    @staticmethod
    def backward(ctx: Any, *outputs: Any) -> tuple[Tensor, Tensor, Tensor, None]:
        states, weight = ctx.saved_tensors
        gradient = outputs[0].flatten(0, 1)
        rows, chances = _sample_rows(gradient)
        kept = gradient.index_select(0, rows).div_(chances[:, None])
        inputs, rounded = states.flatten(0, 1), kept.to(BACKWARD_TYPE)
        back = torch.zeros_like(inputs).index_copy_(0, rows, (rounded @ weight).float())
        of_weight = rounded.T @ inputs.index_select(0, rows).to(BACKWARD_TYPE)
        return back.view_as(states), of_weight.float(), kept.sum(0), None


def _sample_rows(gradient: Tensor) -> tuple[Tensor, Tensor]:
    """Keep rows above a bar, and smaller ones with a chance of their size over the bar."""
    sizes = torch.linalg.vector_norm(gradient, dim=1)
    rising = sizes.sort().values
    squares = rising.square().cumsum(0)
    added = rising * rising.cumsum(0) - squares
    bar = rising[int((added <= ADDED_VARIANCE * squares[-1]).sum()) - 1]
    chances = (sizes / bar.clamp_min(1e-30)).clamp_max(1)
    rows = (torch.rand_like(chances) < chances).nonzero()[:, 0]
    return rows, chances[rows]


@cache
def _int8_product() -> Session:
    kinds = {"states": TensorProto.FLOAT, "weight": TensorProto.INT8}
    names = ["states", "weight", "scales", "", "bias"]
    graph = helper.make_graph(
        [helper.make_node("DynamicQuantizeMatMul", names, ["out"], domain="com.microsoft")],
        "product",
        [
            helper.make_tensor_value_info(n, kinds.get(n, TensorProto.FLOAT), None)
            for n in names
            if n
        ],
        [helper.make_tensor_value_info("out", TensorProto.FLOAT, None)],
    )
    model = helper.make_model(graph, opset_imports=OPSETS, ir_version=8)
    return open_session(model.SerializeToString(), plan_memory=False)
