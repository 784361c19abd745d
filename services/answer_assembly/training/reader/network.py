"""The reader in PyTorch: a BERT encoder, word-match and shape embeddings, and a span head."""

from collections.abc import Mapping

from torch import Tensor, nn
from torch.nn import functional

from services.answer_assembly.spans.reader_input import SHAPES
from services.answer_assembly.training.reader.fast_linear import FastLinear

HEAD_SIZE = 32
NORM_EPSILON = 1e-12
# The added embeddings start at zero; the gain lets them grow as fast as the rest adapts.
FEATURE_GAIN = 4.0


class Layer(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        self.query = FastLinear(width, width)
        self.key = FastLinear(width, width)
        self.value = FastLinear(width, width)
        self.mix = FastLinear(width, width)
        self.mix_norm = nn.LayerNorm(width, NORM_EPSILON)
        self.up = FastLinear(width, 4 * width)
        self.down = FastLinear(4 * width, width)
        self.down_norm = nn.LayerNorm(width, NORM_EPSILON)

    def forward(self, states: Tensor, mask: Tensor) -> Tensor:
        query, key, value = (
            project(states).unflatten(-1, (-1, HEAD_SIZE)).transpose(1, 2)
            for project in (self.query, self.key, self.value)
        )
        attended = functional.scaled_dot_product_attention(query, key, value, mask)
        states = self.mix_norm(states + self.mix(attended.transpose(1, 2).flatten(2)))
        output: Tensor = self.down_norm(states + self.down(functional.gelu(self.up(states))))
        return output


class SpanNetwork(nn.Module):
    """Gives each token a start and an end logit. The first token stands for "no answer here"."""

    stems: Tensor

    def __init__(self, stems: Tensor, width: int, layers: int, positions: int) -> None:
        """`stems` maps each word piece to one piece of the same stem."""
        super().__init__()
        self.register_buffer("stems", stems)
        self.words = nn.Embedding(len(stems), width).requires_grad_(False)
        self.positions = nn.Embedding(positions, width)
        self.types = nn.Embedding(2, width)
        self.matches = nn.Embedding(6, width)
        self.shapes = nn.Embedding(SHAPES, width)
        nn.init.zeros_(self.matches.weight)
        nn.init.zeros_(self.shapes.weight)
        self.norm = nn.LayerNorm(width, NORM_EPSILON)
        self.layers = nn.ModuleList(Layer(width) for _ in range(layers))
        self.span = nn.Linear(width, 2)

    @classmethod
    def from_weights(cls, weights: Mapping[str, Tensor]) -> "SpanNetwork":
        """Build a network of the weights' size. Parts that they lack keep their first values."""
        positions, width = weights["positions.weight"].shape
        layers = sum(name.endswith(".query.weight") for name in weights)
        network = cls(weights["stems"], width, layers, positions)
        network.load_state_dict(weights, strict=False)
        return network

    def freeze_lowest(self, layers: int) -> None:
        """Fix the embeddings and this many layers, so that no gradient is computed for them."""
        embeddings = (self.positions, self.types, self.matches, self.shapes, self.norm)
        for module in (*embeddings, *self.layers[:layers]):
            module.requires_grad_(False)

    def embed(self, ids: Tensor, types: Tensor, shapes: Tensor, present: Tensor) -> Tensor:
        """As in DrQA, a token is told whether the other side has it, or a word of its stem."""
        across = (types[:, :, None] != types[:, None, :]) & present[:, None, :]
        same_piece, same_stem = (
            ((keys[:, :, None] == keys[:, None, :]) & across).any(-1).long()
            for keys in (ids, self.stems[ids])
        )
        features = self.matches(3 * types + same_piece + same_stem) + self.shapes(shapes)
        words: Tensor = self.words(ids) + FEATURE_GAIN * features
        return words

    def forward(self, ids: Tensor, types: Tensor, shapes: Tensor, present: Tensor) -> Tensor:
        places = self.positions.weight[: ids.shape[1]] + self.types(types)
        states = self.norm(self.embed(ids, types, shapes, present) + places)
        for layer in self.layers:
            states = layer(states, present[:, None, None, :])
        logits: Tensor = self.span(states)
        return logits
