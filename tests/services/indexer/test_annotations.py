from services.indexer import annotation_feeder as feeder
from services.indexer.annotations import store_annotations
from services.indexer.writer import delete_documents
from shared.contracts.collections import Document
from shared.queues.backlog import QUEUE, Backlog
from shared.queues.keys import queue_key
from shared.search.collection_folder import CollectionFolder
from shared.search.tantivy.index import Collections, phrase_query
from tests.files import put_documents


def test_a_late_annotation_lands_only_on_the_text_it_was_made_for(tmp_path, annotator):
    folder, collections = CollectionFolder(tmp_path, "default"), Collections(tmp_path)
    put_documents(folder, [Document(id=key, text="Ana ran.") for key in "abcd"])
    annotated = annotator.passages(collections.view("default").unannotated(10))
    put_documents(
        folder, [Document(id="b", text="Ana swam."), Document(id="c", title="New", text="Ana ran.")]
    )
    delete_documents(folder, ["d"])
    for _ in range(2):
        store_annotations(folder, annotated)
    found = collections.view("default").search(phrase_query("words", ["ana"]), 10)
    assert sorted((p.document_id, p.title, p.text, bool(p.annotation)) for p in found) == [
        ("a", "", "Ana ran.", True),
        ("b", "", "Ana swam.", False),
        ("c", "New", "Ana ran.", True),
    ]


def test_a_passage_that_keeps_getting_lost_is_left_to_its_words(tmp_path, broker, monkeypatch):
    monkeypatch.setattr(feeder, "LOST_AFTER_SECONDS", -1)
    put_documents(CollectionFolder(tmp_path, "default"), [Document(id="a", text="Ana ran.")])
    client = broker.connect()
    feeding, offers = feeder.Feeder(tmp_path, Backlog(client)), 0
    for _ in range(feeder.MAX_LOSSES + 2):
        feeding.tick()
        offers += client.delete(queue_key(QUEUE))
    index = Collections(tmp_path).view("default")
    assert (offers, index.count_unannotated(), index.size) == (feeder.MAX_LOSSES, 0, 1)
