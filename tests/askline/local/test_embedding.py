import json
import tarfile
from pathlib import Path

import pytest

from askline.local import backlogs, embedding
from askline.settings import Settings
from shared.language.meaning.embedder import embedder
from tests.files import stored_in

TEXTS = ["The ferry sails on Saturdays.", "Edith Callow built the mill.", "Puffins eat sand eels."]


@pytest.fixture
def notes(write):
    rows = (json.dumps({"id": i, "text": text}) for i, text in enumerate(TEXTS))
    return write("notes.jsonl", "\n".join(rows))


def waiting(askline):
    first = json.loads(askline("collections", "--json").stdout)["collections"][0]
    return first["unembedded"], first["unannotated"]


def closest(home, question):
    return stored_in(home).index().nearest(embedder().embed(question), 1)[0].text


def test_ingest_makes_the_vectors_before_it_returns(askline, notes, home):
    askline("ingest", notes)
    assert waiting(askline) == (0, 3)
    assert closest(home, "When does the boat leave?") == TEXTS[0]


def test_a_run_that_was_interrupted_is_resumed(askline, notes, home, monkeypatch):
    askline("ingest", notes, "--vectors", "later")
    assert "3 not embedded yet, 3 not annotated yet" in askline("collections").stdout
    make, rounds = embedding.packed_vectors, []

    def make_once(passages):
        if rounds:
            raise KeyboardInterrupt
        rounds.append(passages)
        return make(passages)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(backlogs, "ROUND_PASSAGES", 2)
        patch.setattr(embedding, "packed_vectors", make_once)
        embedding.embed_collection(Settings(home=home), "default")
    assert " 1 passage embedded" in askline("ingest", notes, "--vectors", "now").stdout


def test_reindex_keeps_the_vectors_and_annotations_of_what_is_unchanged(askline, notes):
    askline("ingest", notes, "--annotate", "now")
    askline("reindex", "--vectors", "later")
    assert waiting(askline) == (0, 0)
    askline("reindex", "--vectors", "later", "--reannotate")
    assert waiting(askline) == (0, 3)


def test_reindex_gives_an_old_collection_its_vectors(askline, home):
    with tarfile.open(Path(__file__).parents[2] / "fixtures" / "format-2.tar.gz") as archive:
        archive.extractall(home, filter="data")
    askline("reindex")
    assert waiting(askline) == (0, 1)
    assert closest(home, "When does the boat leave?") == TEXTS[0]
