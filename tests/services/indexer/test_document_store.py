import sqlite3
from contextlib import closing

from services.indexer.document_store import DocumentStore
from services.indexer.formats.files import ReadOptions
from services.indexer.formats.opening import open_path
from services.indexer.intake import Intake
from shared.contracts.collections import Changes, Document
from shared.contracts.source_files import Part
from tests.files import put_documents, stored_in
from tests.structure import read_one

SOURCE = "# Kilns\n\n| Kiln | Load |\n|-|-|\n| Wren | 9 kg |"
KILNS = read_one("a.md", SOURCE)
PLAIN = Document(id=KILNS.id, title=KILNS.title, text=KILNS.text)


def test_new_blocks_over_the_same_text_replace_a_document(tmp_path):
    collection = stored_in(tmp_path)
    put_documents(collection, [PLAIN])
    for document in (KILNS, PLAIN):
        assert put_documents(collection, [document]).replaced == 1
        assert put_documents(collection, [document]).unchanged == 1
        with collection.documents() as store:
            assert list(store.all()) == [store.get("a.md")] == [document]


def test_a_store_from_before_blocks_is_read_without_a_write(tmp_path):
    path = tmp_path / "documents.sqlite"
    with closing(DocumentStore(path)) as store:
        store.create()
        store.put(PLAIN)
        store.commit()
    with closing(sqlite3.connect(path)) as database:
        database.execute("DROP TABLE blocks")
    before = path.read_bytes()
    with closing(DocumentStore(path)) as store:
        assert list(store.all()) == [store.get("a.md")] == [PLAIN]
        assert path.read_bytes() == before
        store.create()
        store.put(KILNS)
        assert store.get("a.md") == KILNS


def test_blocks_come_through_the_intake_and_through_json(tmp_path):
    (path := tmp_path / "a.md").write_text(SOURCE)
    sent = []
    intake = Intake(lambda parts: sent.extend(parts) or Changes(), prefix_ids=False)
    intake.take(open_path(path, ReadOptions()), "here", "a.md", "a.md", {}, is_named=True)
    intake.finish()
    assert Part.model_validate_json(sent[0].model_dump_json()).documents == [KILNS]


def test_a_document_without_blocks_does_not_mention_them():
    assert list(PLAIN.model_dump()) == ["id", "title", "text", "url"]
