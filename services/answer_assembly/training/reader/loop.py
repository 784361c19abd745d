"""The time-boxed training loop."""

import itertools
import logging
import random
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import torch
from safetensors.torch import save
from torch import Tensor
from torch.nn.utils.rnn import pad_sequence

from services.answer_assembly.training.reader.examples import Example
from services.answer_assembly.training.reader.fast_linear import FastLinear
from services.answer_assembly.training.reader.network import SpanNetwork
from shared.whole_files import write_whole

log = logging.getLogger(__name__)

SHARD_TOKENS = 640
SHARDS_PER_STEP = 4
# A shorter run takes a step for each shard and warms up quickly, or it would end before it began.
SHORT_RUN_EXAMPLES = 5000
POOL_SIZE = 600
WARM_UP = 0.03
MAX_GRADIENT_NORM = 1.0
CHECKPOINT_SECONDS = 120


@dataclass(frozen=True)
class Schedule:
    """Training ends at the first limit. The rate falls to zero as that limit nears."""

    minutes: float
    max_examples: int
    rate: float
    threads: int
    resume_at: float = 0.0


def fit(
    network: SpanNetwork,
    draw: Callable[[float], Example],
    schedule: Schedule,
    checkpoint: Path,
) -> int:
    """Train on `draw(progress)` examples, and return how many were seen."""
    # Each thread takes whole shards. Threads that split one product stall when a core is shared.
    torch.set_num_threads(1)
    parameters = [p for p in network.parameters() if p.requires_grad]
    linears = [module for module in network.modules() if isinstance(module, FastLinear)]
    for linear in linears:
        linear.requantize()
    linears = [linear for linear in linears if linear.weight.requires_grad]
    optimizer = torch.optim.AdamW(parameters, betas=(0.9, 0.99), weight_decay=0.01, fused=True)
    progress, seen = schedule.resume_at, 0
    shards = _shards(lambda: draw(progress))
    is_short = schedule.max_examples < SHORT_RUN_EXAMPLES
    losses: list[float] = []
    began = saved = time.monotonic()

    def differentiate(shard: Sequence[Example]) -> Sequence[Tensor]:
        loss = span_loss(network, shard)
        losses.append(loss.item() / len(shard))
        return torch.autograd.grad(loss / SHARD_TOKENS, parameters)

    def gather(parameter: Tensor, parts: Sequence[Tensor]) -> None:
        parameter.grad = parts[0].contiguous()
        for part in parts[1:]:
            parameter.grad += part

    with ThreadPoolExecutor(
        schedule.threads, initializer=torch.set_num_threads, initargs=(1,)
    ) as pool:
        for step in itertools.count(1):
            batch = list(itertools.islice(shards, 1 if is_short else SHARDS_PER_STEP))
            list(pool.map(FastLinear.requantize, linears))
            list(pool.map(gather, parameters, zip(*pool.map(differentiate, batch), strict=True)))
            torch.nn.utils.clip_grad_norm_(parameters, MAX_GRADIENT_NORM)
            ramp = min(
                step / (3 if is_short else 30), progress / WARM_UP, (1 - progress) / (1 - WARM_UP)
            )
            optimizer.param_groups[0]["lr"] = schedule.rate * ramp
            optimizer.step()
            seen += sum(map(len, batch))
            now = time.monotonic()
            spent = max((now - began) / 60 / schedule.minutes, seen / schedule.max_examples)
            progress = min(1.0, schedule.resume_at + spent)
            if progress == 1 or now - saved > CHECKPOINT_SECONDS:
                _save(network, checkpoint, progress)
                mean = sum(losses) / len(losses)
                log.info("%3.0f%%: %d examples, loss %.3f", 100 * progress, seen, mean)
                losses.clear()
                saved = now
            if progress == 1:
                break
    return seen


def span_loss(network: SpanNetwork, examples: Sequence[Example]) -> Tensor:
    """The summed negative log-likelihood of the right starts and ends."""
    ids, types, shapes = (
        pad_sequence([torch.from_numpy(getattr(e.encoded, name)) for e in examples], True)
        for name in ("input_ids", "token_type_ids", "shape_ids")
    )
    lengths = torch.tensor([len(e.encoded.input_ids) for e in examples])
    present = torch.arange(ids.shape[1]) < lengths[:, None]
    allowed = shapes > 0
    allowed[:, 0] = True
    right = torch.zeros(*ids.shape, 2, dtype=torch.bool)
    for row, example in enumerate(examples):
        for first, last in example.answers:
            right[row, first, 0] = right[row, last, 1] = True
    logits: Tensor = network(ids, types, shapes, present).masked_fill(~allowed[..., None], -1e4)
    return (logits.logsumexp(1) - logits.masked_fill(~right, -1e4).logsumexp(1)).sum() / 2


def _shards(draw: Callable[[], Example]) -> Iterator[list[Example]]:
    """Group examples of like length, so that little of a shard is padding."""
    rng = random.Random(0)
    while True:
        shards: list[list[Example]] = [[]]
        for example in sorted((draw() for _ in range(POOL_SIZE)), key=_length):
            if (len(shards[-1]) + 0.5) * _length(example) > SHARD_TOKENS:
                shards.append([])
            shards[-1].append(example)
        rng.shuffle(shards)
        yield from shards


def _length(example: Example) -> int:
    return len(example.encoded.input_ids)


def _save(network: SpanNetwork, checkpoint: Path, progress: float) -> None:
    write_whole(checkpoint, save(network.state_dict(), {"format": "1", "progress": str(progress)}))
