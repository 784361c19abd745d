import json
import zlib

import pytest

from askline.training.real_data import read_split
from askline.training.real_recipe import PROSE, SHARES, real_mixture
from services.answer_assembly.spans.reader import SHIPPED, Reader
from services.answer_assembly.spans.reader_input import Encoder
from services.answer_assembly.training.reader.curriculum import TrainingQuestion
from services.answer_assembly.training.reader.negatives import NegativeFinder
from shared.contracts.errors import InputError
from shared.learning.onnx_sessions import TOKENIZER_FILE

ENCODER = Encoder(SHIPPED / TOKENIZER_FILE)
TABLE = "| Boat | Colour |\n| --- | --- |\n| Heron | red |\n| Otter | green |\n| Puffin | black |"


def title_with(remainder, stem="Mill"):
    titles = (f"{stem} {number}" for number in range(1000))
    return next(title for title in titles if zlib.crc32(title.encode()) % 20 == remainder)


def write_split(data, source, rows):
    """A row is a title, a text and a question's fields."""
    folder = data / source if source == "squad" else data / "real" / source
    folder.mkdir(parents=True, exist_ok=True)
    passages = [{"id": f"{source}{n}", "title": r[0], "text": r[1]} for n, r in enumerate(rows)]
    questions = [{"passage_id": f"{source}{n}", **row[2]} for n, row in enumerate(rows)]
    for name, lines in (("passages", passages), ("questions", questions)):
        (folder / f"train-{name}.jsonl").write_text("\n".join(map(json.dumps, lines)))


def mill(title, word="opened", **fields):
    asked = {"question": f"when was {title} {word}", "answers": ["1931"]}
    return title, f"{title} was {word} in 1931. It is old.", asked | fields


@pytest.fixture
def data(tmp_path):
    """Every source has a title to train on, and a held-out one whose text says "secret"."""
    for source in PROSE:
        rows = [mill(title_with(1)), mill(title_with(0), "secret")]
        rows += [mill(title_with(10), "secret")] * (source in ("nq-qed", "tydiqa"))
        write_split(tmp_path / "data", source, rows)
    asked = {"question": "what colour is the otter?", "answers": ["green"], "lookup": True}
    secret = TABLE.replace("Colour", "Secret")
    tables = [(title_with(1, "Boats"), TABLE, asked), (title_with(0, "Boats"), secret, asked)]
    write_split(tmp_path / "data", "wikitablequestions", tables)
    return tmp_path / "data"


def test_every_source_is_drawn_in_its_share_and_no_held_out_title_is(data):
    mixture, questions = real_mixture(data, ENCODER, seed=0)
    (secret,) = ENCODER.question("secret")
    assert not any(secret in mixture.draw(0.9).encoded.input_ids for _ in range(1500))
    assert questions == len(PROSE)
    assert mixture.drawn.keys() == SHARES.keys()
    assert {name: n / 15 for name, n in mixture.drawn.items()} == pytest.approx(SHARES, abs=3)


def test_a_section_joins_the_path_and_only_questions_for_one_span_are_kept(tmp_path):
    title = title_with(1)
    rows = [
        mill(title, answers=[], section="History"),
        mill(title, answers=[], yes_no="yes"),
        mill(title, items=["1931", "old"]),
        mill(title, lookup=False),
        mill(title, answers=["not in the text"]),
    ]
    write_split(tmp_path, "qa-feedback", rows)
    split = read_split(tmp_path, "qa-feedback")
    (question,) = split.questions
    assert question.answer is None
    assert split.passages[question.passage_id][0] == f"{title} > History"


def test_a_hard_negative_is_close_to_the_question_and_lacks_the_answer():
    finder = NegativeFinder(
        {
            "own": ("Orwen Mill", "It was built by Ada Byrne."),
            "respelt": ("Orwen", "Byrne, Ada, built the mill."),
            "close": ("Tilby Mill", "It was built by Tom Hale."),
            "far": ("Bees", "They live in hives."),
        }
    )
    question = TrainingQuestion("who built orwen mill", "Ada Byrne", "own")
    assert finder.lacking_the_answer(question) == ["close"]


def test_a_missing_split_is_named(tmp_path):
    with pytest.raises(InputError, match=r"needs .*tydiqa/train-passages\.jsonl"):
        read_split(tmp_path, "tydiqa")


def test_the_command_trains_a_reader_and_can_leave_the_confidence(askline, data, tmp_path):
    pytest.importorskip("torch", reason="needs the train extra")
    out = tmp_path / "reader"
    options = ("--from-reader", "--no-confidence", "--epochs", 1, "--threads", 1)
    askline("train", "reader", "--recipe", "real", "--data", data, "--out", out, *options)
    Reader(out)
    assert not (out / "confidence.json").exists()


def test_the_real_recipe_needs_a_data_folder(askline, tmp_path):
    pytest.importorskip("torch", reason="needs the train extra")
    ran = askline("train", "reader", "--recipe", "real", "--out", tmp_path, status=2)
    assert "--recipe real needs --data" in ran.stderr
