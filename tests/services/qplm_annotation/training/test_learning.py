import json

import pytest

from services.qplm_annotation.training.propbank import read_propbank
from shared.contracts.errors import InputError
from shared.language.qplm.rules import LEARNED, read_rules

COLUMNS = """\
{subject} NNP (TOP(S(NP*) - - (ARG0*)
{past} VBD (VP* {verb} {verb}.01 (V*)
the DT (NP* - - (ARG1*
car NN *) - - *)
with IN (PP* - - ({role}*
care NN (NP*))) - - *)
. . *)) - - *
"""


def propbank(*verbs):
    sentences = [
        COLUMNS.format(subject=subject, past=past, verb=verb, role=role)
        for past, verb, role in verbs
        for subject in ("John", "Mary", "Peter", "Susan", "David", "Laura")
    ]
    return "\n".join(
        "".join(
            "\t".join(["doc", "0", str(i), *line.split()]) + "\n"
            for i, line in enumerate(s.splitlines())
        )
        for s in sentences
    )


def test_arguments_have_their_content_heads(write):
    sentence = next(read_propbank(write("a.conll", propbank(("washed", "wash", "ARGM-MNR")))))
    (proposition,) = sentence.propositions
    heads = {
        role: [sentence.words[i] for i in sentence.heads(sentence.covering(start, end))]
        for role, start, end in proposition.arguments
    }
    assert heads == {"ARG0": ["John"], "V": ["washed"], "ARG1": ["car"], "ARGM-MNR": ["care"]}


def test_a_file_in_other_columns_is_refused(write):
    with pytest.raises(InputError, match="line 1: this sentence is not in PropBank's columns"):
        list(read_propbank(write("a.conll", "John NNP\n")))


def test_general_rules_are_learned_and_a_verb_gets_its_own_only_where_it_differs(
    askline, write, wordnet, tmp_path, monkeypatch
):
    manner = [("washed", "wash", "ARGM-MNR"), ("painted", "paint", "ARGM-MNR")]
    write("propbank/train.conll", propbank(*manner, ("filled", "fill", "ARG2")))
    write("propbank/dev.conll", propbank(("cleaned", "clean", "ARGM-MNR")))
    out = tmp_path / "rules"
    shown = askline("train", "qplm", "--data", tmp_path, "--out", out, "--wordnet", wordnet).stdout
    assert {(r.label, r.word, *r.path) for r in read_rules(out / LEARNED)} == {
        ("Subj", "*", ">nsubj"),
        ("Obj", "*", ">dobj"),
        ("How", "*", ">prep:with", ">pobj"),
        ("WithWhat", "fill", ">prep:with", ">pobj"),
    }
    assert "12/18" in (out / LEARNED).read_text()
    assert shown.split().count("100.0") == 2
    monkeypatch.setenv("ASKLINE_RULES", str(out))
    triples = json.loads(askline("annotate", "Ana filled the jug with milk.", "--json").stdout)[
        "triples"
    ]
    assert [t["label"] for t in triples] == ["Who", "What", "WithWhat"]
