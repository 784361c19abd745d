import shutil

import pytest

from services.answer_assembly.passages.reranker import SHIPPED, Reranker
from services.answer_assembly.spans.reader_input import Encoder
from shared.contracts.excerpts import Passage

torch = pytest.importorskip("torch", reason="needs the train extra")

from safetensors.torch import save_file  # noqa: E402

from services.answer_assembly.training.reader.network import SpanNetwork  # noqa: E402

WIDTH = 64


def write_base(folder, weights):
    save_file(weights, folder / "model.safetensors")
    shutil.copy(SHIPPED / "tokenizer.json", folder)


@pytest.fixture
def network():
    torch.manual_seed(0)
    return SpanNetwork(torch.arange(30_522), WIDTH, layers=2, positions=64)


def test_the_export_scores_as_the_whole_network_does(askline, network, tmp_path):
    pooler, classifier = torch.nn.Linear(WIDTH, WIDTH), torch.nn.Linear(WIDTH, 1)
    torch.nn.init.normal_(classifier.weight)
    heads = torch.nn.ModuleDict(
        {"pooler": torch.nn.ModuleDict({"dense": pooler}), "classifier": classifier}
    )
    write_base(tmp_path, {**network.state_dict(), **heads.state_dict()})
    askline("train", "reranker", "--base", tmp_path, "--out", tmp_path / "out")

    text, encoder = "The mill closed in 1974.", Encoder(SHIPPED / "tokenizer.json")
    pair = encoder.pair(encoder.question("when"), [], encoder.text(text))
    ids, types = torch.tensor(pair.input_ids), torch.tensor(pair.token_type_ids)
    with torch.no_grad():
        places = network.positions.weight[: len(ids)] + network.types(types)
        states = network.norm(network.words(ids) + places)[None]
        for module in network.modules():
            getattr(module, "requantize", lambda: None)()
        for layer in network.layers:
            states = layer(states, None)
        expected = classifier(pooler(states[0, 0]).tanh()).item()
    passage = Passage(document_id="", title="", start=0, text=text, sentences=[(0, len(text))])
    assert Reranker(tmp_path / "out").score("when", passage) == pytest.approx(expected, abs=0.15)


def test_a_folder_without_a_cross_encoder_is_refused_with_the_cause(askline, network, tmp_path):
    options = ("train", "reranker", "--base", tmp_path, "--out", tmp_path / "out")
    assert "has no model.safetensors" in askline(*options, status=2).stderr
    write_base(tmp_path, network.state_dict())
    assert "is not a cross-encoder" in askline(*options, status=2).stderr
