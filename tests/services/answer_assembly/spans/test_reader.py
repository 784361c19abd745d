import shutil

import numpy as np
import onnx
import pytest
from onnx import TensorProto, helper, numpy_helper

from services.answer_assembly.spans.reader import (
    MODEL_FILE,
    SHIPPED,
    SPANS_PER_WINDOW,
    TOKENIZER_FILE,
    Reader,
)
from services.answer_assembly.spans.reader_input import Encoder
from shared.contracts.blocks import Block, Cell
from shared.contracts.errors import InputError
from shared.contracts.excerpts import Passage

TEXT = "Foxes dig dens. It rained. Bees build hives."
TABLE = "Sizes follow.\n| bigint | 8 bytes |\n| real | 4 bytes |"
ENCODER = Encoder(SHIPPED / TOKENIZER_FILE)


def other_reader(folder, first_word, last_word, inputs=("input_ids", "attention_mask")):
    """A span model with the usual inputs, which starts and ends at the given words."""
    shutil.copy(SHIPPED / TOKENIZER_FILE, folder)
    tables = np.zeros((2, 40_000), np.float32)
    for table, word in zip(tables, (first_word, last_word), strict=True):
        table[ENCODER.question(word)] = 9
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


def table_passage():
    def row(name, size):
        cells = [
            Cell(TABLE.index(value), TABLE.index(value) + len(value), heading)
            for heading, value in (("Name", name), ("Storage size", size))
        ]
        return Block(kind="row", start=cells[0].start - 2, end=cells[1].end + 2, cells=cells)

    blocks = [
        Block(kind="paragraph", start=0, end=13),
        row("bigint", "8 bytes"),
        row("real", "4 bytes"),
    ]
    sentences = [(block.start, block.end) for block in blocks]
    return Passage(
        document_id="d", title="Types", start=0, text=TABLE, sentences=sentences, blocks=blocks
    )


def quotes(reader, question, passage):
    return [passage.text[span.start : span.end] for span in reader.read(question, passage)]


def test_a_cell_is_quoted_at_its_place_in_the_passage(tmp_path):
    assert quotes(other_reader(tmp_path, "4", "bytes"), "what", table_passage())[0] == "4 bytes"


@pytest.mark.parametrize(
    ("first", "last"), [("storage", "size"), ("size", "bytes"), ("bigint", "bytes"), ("8", "real")]
)
def test_no_answer_touches_a_label_or_crosses_cells(tmp_path, first, last):
    answers = quotes(other_reader(tmp_path, first, last), "what", table_passage())
    stretches = ("Sizes follow.", "bigint", "8 bytes", "real", "4 bytes")
    assert len(answers) == SPANS_PER_WINDOW
    assert all(answer and any(answer in each for each in stretches) for answer in answers)


def test_a_row_that_is_out_of_play_is_not_read(tmp_path):
    answers = quotes(other_reader(tmp_path, "8", "bytes"), "what", table_passage().keeping({2}))
    assert set(answers) == {"real", "4", "bytes", "4 bytes"}


def test_a_passage_with_no_sentence_in_play_has_no_answer(tmp_path):
    assert quotes(other_reader(tmp_path, "a", "a"), "what", table_passage().keeping(())) == []


@pytest.mark.parametrize(
    ("path", "seen"),
    [
        ("", ""),
        ("Age_of_Reason", "age of reason :"),
        ("guide > usage > quit", "guide > usage > quit :"),
        ("a b c d e f g h i j k l m n o", "a b c d e f g h i j k l :"),
        (
            "a b c d e f g h i j k l > one two three four five six > 1 2 3 4 5 6 7 8 9 > quit",
            "a b c d e f g h i j k l > 1 2 3 4 5 6 7 8 9 > quit :",
        ),
        (
            "a b c d e f g h i j k l > 1 2 3 4 5 6 7 8 9 10 11 12 13 > how to quit",
            "a b c d e f g > 1 2 3 4 5 6 7 8 9 10 11 12 > how to quit :",
        ),
    ],
)
def test_a_long_path_keeps_the_titles_start_and_the_innermost_headings(path, seen):
    assert " ".join(map(ENCODER.tokenizer.id_to_token, ENCODER.path(path))) == seen


def test_a_model_that_is_no_span_model_is_refused(tmp_path):
    with pytest.raises(InputError, match="not a span model"):
        other_reader(tmp_path, "a", "a", inputs=("pixels",))
    (tmp_path / MODEL_FILE).write_text("junk")
    with pytest.raises(InputError, match="Cannot load the reader"):
        Reader(tmp_path)
