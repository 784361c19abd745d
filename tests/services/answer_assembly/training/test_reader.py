import random

import pytest

torch = pytest.importorskip("torch", reason="needs the train extra")

from services.answer_assembly.spans.reader import SHIPPED, Reader  # noqa: E402
from services.answer_assembly.spans.reader_input import Encoder  # noqa: E402
from services.answer_assembly.training.reader.examples import WindowMaker  # noqa: E402
from services.answer_assembly.training.reader.export import import_reader  # noqa: E402
from services.answer_assembly.training.reader.fast_linear import FastLinear  # noqa: E402
from services.answer_assembly.training.reader.loop import Schedule, fit  # noqa: E402
from services.answer_assembly.training.reader.network import SpanNetwork  # noqa: E402
from shared.contracts.excerpts import Passage  # noqa: E402
from shared.learning.onnx_sessions import MODEL_FILE, TOKENIZER_FILE  # noqa: E402

ENCODER = Encoder(SHIPPED / TOKENIZER_FILE)
TEXT = "The school opened in 1974. It rained. The Mill closed in 1974. Nobody minded."


def test_sampled_gradients_average_to_the_exact_one():
    torch.manual_seed(0)
    layer, states = FastLinear(16, 8), torch.randn(1, 200, 16)
    upstream = torch.randn(1, 200, 8) * torch.rand(1, 200, 1) ** 6
    layer.requantize()
    samples = [torch.autograd.grad(layer(states), layer.weight, upstream)[0] for _ in range(300)]
    exact = upstream[0].T @ states[0]
    errors = [float((g - exact).norm() / exact.norm()) for g in (samples[0], sum(samples) / 300)]
    assert errors[0] > 0.03 > 0.01 > errors[1]


def test_the_exported_reader_computes_what_the_network_does():
    network = SpanNetwork.from_weights(import_reader(SHIPPED / MODEL_FILE))
    for module in network.modules():
        if isinstance(module, FastLinear):
            module.requantize()
    question, tokens = "when did the mills close", ENCODER.text(TEXT)
    encoded = ENCODER.pair(ENCODER.question(question), [], tokens)
    ids, types, shapes = (
        torch.from_numpy(t)[None]
        for t in (encoded.input_ids, encoded.token_type_ids, encoded.shape_ids)
    )
    logits = network(ids, types, shapes, ids >= 0)[0].detach()
    snippet = Passage(document_id="d", title="", start=0, text=TEXT, sentences=[(0, len(TEXT))])
    best = Reader(SHIPPED).read(question, snippet)[0]
    place = encoded.text_start + tokens.offsets.index((best.start, best.end))
    assert best.start == TEXT.rindex("1974")
    assert best.margin == pytest.approx(float((logits[place] - logits[0]).sum()), abs=0.5)


def test_frozen_layers_stay_as_they_are_while_the_others_learn(tmp_path):
    network = SpanNetwork(torch.arange(ENCODER.tokenizer.get_vocab_size()), 32, 2, 100)
    network.freeze_lowest(1)
    before = {name: weight.clone() for name, weight in network.state_dict().items()}
    windows = WindowMaker(ENCODER, {"p": ("Title", TEXT)})
    example = windows.example("When did the mill close?", "1974", "p", True, random.Random(0))
    fit(network, lambda _: example, Schedule(1, 100, 1e-3, 1), tmp_path / "checkpoint")
    changed = [n for n, weight in network.state_dict().items() if not weight.equal(before[n])]
    assert "layers.1.up.weight" in changed
    assert all(name.startswith(("layers.1.", "span.")) for name in changed)


@pytest.mark.parametrize("short", [True, False])
def test_an_answer_that_occurs_twice_is_labelled_where_the_question_points(short):
    windows = WindowMaker(ENCODER, {"p": ("Title", TEXT)})
    example = windows.example("When did the mill close?", "1974", "p", short, random.Random(0))
    ((first, last),) = example.answers
    assert (
        ENCODER.tokenizer.decode(example.encoded.input_ids[first - 2 : last + 1])
        == "closed in 1974"
    )
    assert windows.example("When?", "197", "p", short, random.Random(0)) is None
    assert windows.example("When?", None, "p", short, random.Random(0)).answers == [(0, 0)]


def test_a_near_miss_is_the_right_passage_without_the_answers_sentences():
    windows = WindowMaker(ENCODER, {"p": ("Title", TEXT)})
    example = windows.example("When did it close?", None, "p", False, random.Random(0), "1974")
    assert "it rained. nobody minded." in ENCODER.tokenizer.decode(example.encoded.input_ids)
    assert example.answers == [(0, 0)]
