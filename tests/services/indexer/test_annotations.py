from services.indexer.annotations import store_annotations
from services.indexer.writer import delete_documents
from shared.documents import Document
from shared.index.layout import CollectionFolder
from shared.index.search import Collections, phrase_query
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
