from services.indexer import annotation_feeder as feeder
from services.indexer.annotations import store_annotations
from services.indexer.writer import delete_documents
from shared.contracts.collections import Document
from shared.queues.backlog import QUEUE, Backlog
from shared.queues.keys import queue_key
from shared.search.lookups import count_unannotated, unannotated_passages
from shared.settings import DataSettings
from tests.files import put_documents, stored_in


def test_a_late_annotation_lands_only_on_the_text_it_was_made_for(tmp_path, annotator):
    collection = stored_in(tmp_path)
    put_documents(collection, [Document(id=key, text="Ana ran.") for key in "abcd"])
    annotated = annotator.passages(unannotated_passages(collection.index(), 10))
    put_documents(
        collection,
        [Document(id="b", text="Ana swam."), Document(id="c", title="New", text="Ana ran.")],
    )
    delete_documents(collection, ["d"])
    for _ in range(2):
        store_annotations(collection, annotated)
    found = collection.index().search([], 10)
    assert sorted((p.document_id, p.title, p.text, bool(p.annotation)) for p in found) == [
        ("a", "", "Ana ran.", True),
        ("b", "", "Ana swam.", False),
        ("c", "New", "Ana ran.", True),
    ]


def test_a_passage_that_keeps_getting_lost_is_left_to_its_words(tmp_path, broker, monkeypatch):
    monkeypatch.setattr(feeder, "LOST_AFTER_SECONDS", -1)
    put_documents(stored_in(tmp_path), [Document(id="a", text="Ana ran.")])
    client = broker.connect()
    feeding, offers = feeder.Feeder(DataSettings(home=tmp_path), Backlog(client)), 0
    for _ in range(feeder.MAX_LOSSES + 2):
        feeding.tick()
        offers += client.delete(queue_key(QUEUE))
    index = stored_in(tmp_path).index()
    assert (offers, count_unannotated(index), index.size) == (feeder.MAX_LOSSES, 0, 1)
