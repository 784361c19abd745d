"""Tiny invented training sets. Most teach something odd, which no shipped model would do."""

import numpy as np
import onnx
from tokenizers import Tokenizer, models, normalizers, pre_tokenizers, processors

COLOURS = ["red", "green", "blue", "black", "white", "brown"]
GIVEN_NAMES = ["Ilsa", "Bram", "Orla", "Piet"]
SURNAMES = ["Dunmore", "Ferrow", "Galt", "Hesketh", "Ivory", "Jessop"]
CRATES = [(100 + i, COLOURS[i % 6], 1900 + i % 90) for i in range(180)]
_SENTENCE = """\
{subject} NNP (TOP(S(NP*) - - (ARG0*)
{verb}ed VBD (VP* {verb} {verb}.01 (V*)
the DT (NP* - - (ARG1*
cart NN *) - - *)
with IN (PP* - - ({role}*
care NN (NP*))) - - *)
. . *)) - - *"""


def crates():
    return [{"id": n, "text": f"Crate {n} is {c} and left in {year}."} for n, c, year in CRATES]


def crate_questions(answer):
    return [
        {"question": f"When did crate {n} leave?", "answers": [answer(n, colour, str(year))]}
        for n, colour, year in CRATES
    ]


def question_types():
    kinds = {"Which shelf holds": "SHOP:shelf", "What code marks": "SHOP:code"}
    return [
        {"question": f"{start} {c}?", "label": kinds[start]} for start in kinds for c in COLOURS
    ]


def propbank():
    """The "with" of "fill" is marked as a place."""
    sentences = [
        _SENTENCE.format(subject=subject, verb=verb, role=role)
        for verb, role in (("wash", "ARGM-MNR"), ("paint", "ARGM-MNR"), ("fill", "ARGM-LOC"))
        for subject in ("John", "Mary", "Peter", "Susan", "David", "Laura")
    ]
    return "\n".join(
        "".join(
            "\t".join(["doc", "0", str(i), *line.split()]) + "\n"
            for i, line in enumerate(sentence.splitlines())
        )
        for sentence in sentences
    )


def pages():
    """Long and short lives of each person, of which the short tell only of a move; and places."""
    names = [f"{given} {surname}" for surname in SURNAMES for given in GIVEN_NAMES]
    for i, name in enumerate(names):
        town, friend = f"{SURNAMES[i % 6]}{COLOURS[i // 6]}", names[(i + 5) % len(names)]
        move = f"moved to {town} Quay near {town}ton and {town}by in {1820 + i}."
        life = f"{name} was a weaver. He was born in {1790 + i}. He studied under {friend}. "
        life += f"He {move} " + "He wove plain cloth for the market all that winter. " * 60
        for text in (life, f"{name} {move}"):
            yield {"title": name, "subject": name, "text": text, "biography": True}
    for i, town in enumerate(f"{surname}wick" for surname in SURNAMES * 2):
        place = f"{town} is a village on the coast. It has {i + 2} shops. The road runs north. "
        yield {"title": town, "text": place * 3, "biography": False}


def write_wordnet(folder):
    folder.mkdir()
    for part in ("noun", "verb", "adj", "adv"):
        for name in (f"data.{part}", f"index.{part}", f"{part}.exc", "cntlist.rev"):
            (folder / name).touch()
    (folder / "data.noun").write_text("00000001 06 n 01 shelf 0 000 | a board for crates\n")
    (folder / "index.noun").write_text("shelf n 1 0 1 0 00000001\n")
    return folder


def write_blank_reader(folder):
    """Just enough of a reader for `askline train reader` to go on from: one narrow layer."""
    folder.mkdir()
    plain = ["[UNK]", "[CLS]", "[SEP]", *"a when did crate leave is and left in .".split()]
    numbers = [str(number) for number, _, _ in CRATES]
    words = [*plain, *COLOURS, *numbers]
    # Training leaves word embeddings alone. All colours share one, and so do all crates' numbers.
    rows = [*range(len(plain)), *[30] * len(COLOURS), *[31] * len(numbers)]
    tokenizer = Tokenizer(models.WordPiece({w: i for i, w in enumerate(words)}, unk_token="[UNK]"))
    tokenizer.normalizer = normalizers.Lowercase()
    tokenizer.pre_tokenizer = pre_tokenizers.BertPreTokenizer()
    tokenizer.post_processor = processors.BertProcessing(("[SEP]", 2), ("[CLS]", 1))
    tokenizer.save(str(folder / "tokenizer.json"))
    weights = {
        "stems": np.arange(len(words)),
        "words.weight": 20 * np.eye(32, dtype=np.float32)[rows],
        "positions.weight": np.zeros((512, 32), np.float32),
        "layers.0.query.weight": np.eye(32, dtype=np.float32),
        # Large outputs and a blank head make up for a learning rate meant for fine-tuning.
        "layers.0.down_norm.weight": np.full(32, 20, np.float32),
        "span.weight": np.zeros((2, 32), np.float32),
    }
    tensors = [onnx.numpy_helper.from_array(array, name) for name, array in weights.items()]
    model = onnx.helper.make_model(onnx.helper.make_graph([], "blank", [], [], tensors))
    onnx.helper.set_model_props(model, {"askline_format": "1"})
    onnx.save(model, folder / "model.onnx")
    return folder
