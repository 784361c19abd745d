import shutil

import numpy as np
import onnx
import pytest
from onnx import TensorProto, helper, numpy_helper

from services.answer_assembly.spans.reader import MODEL_FILE, SHIPPED, TOKENIZER_FILE, Reader
from services.answer_assembly.spans.reader_input import Encoder
from shared.contracts.errors import InputError
from shared.contracts.excerpts import Passage

TEXT = "Foxes dig dens. It rained. Bees build hives."


def other_reader(folder, first_word, last_word, inputs=("input_ids", "attention_mask")):
    """A span model with the usual inputs, which starts and ends at the given words."""
    shutil.copy(SHIPPED / TOKENIZER_FILE, folder)
    tables = np.zeros((2, 40_000), np.float32)
    for table, word in zip(tables, (first_word, last_word), strict=True):
        table[Encoder(SHIPPED / TOKENIZER_FILE).question(word)] = 9
    graph = helper.make_graph(
        [helper.make_node("Gather", [f"{n}s", inputs[0]], [n]) for n in ("start", "end")],
        "other",
        [helper.make_tensor_value_info(name, TensorProto.INT64, ["b", "n"]) for name in inputs],
        [helper.make_tensor_value_info(n, TensorProto.FLOAT, ["b", "n"]) for n in ("start", "end")],
        [numpy_helper.from_array(tables[0], "starts"), numpy_helper.from_array(tables[1], "ends")],
    )
    model = helper.make_model(graph, opset_imports=[helper.make_opsetid("", 17)], ir_version=8)
    onnx.save(model, folder / MODEL_FILE)
    return Reader(folder)


def read(reader, *sentences):
    snippet = Passage(document_id="d", title="T", start=0, text=TEXT, sentences=list(sentences))
    return [TEXT[span.start : span.end] for span in reader.read("what", snippet)]


def test_any_onnx_span_model_can_be_the_reader(tmp_path):
    assert read(other_reader(tmp_path, "bees", "build"), (0, len(TEXT)))[0] == "Bees build"


def test_an_answer_stays_within_one_sentence(tmp_path):
    answers = read(other_reader(tmp_path, "dig", "rained"), (0, 15), (16, 26))
    assert answers
    assert not any("dig" in answer and "rained" in answer for answer in answers)


def test_a_model_that_is_no_span_model_is_refused(tmp_path):
    with pytest.raises(InputError, match="not a span model"):
        other_reader(tmp_path, "a", "a", inputs=("pixels",))
    (tmp_path / MODEL_FILE).write_text("junk")
    with pytest.raises(InputError, match="Cannot load the reader"):
        Reader(tmp_path)
