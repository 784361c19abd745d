import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tantivy import Query

from services.indexer import writer
from services.indexer.writer import catch_up, delete_documents, rebuild_index
from shared.contracts.collections import Changes, Document
from shared.contracts.errors import InputError, NotFoundError, UnavailableError
from shared.search.collection_folder import CollectionFolder
from shared.search.tantivy.index import Collections
from tests.files import put_documents

MILL = Document(id="mill", title="The mill", text="The mill closed in 1974.", url="http://x/y")


@pytest.fixture
def folder(tmp_path):
    return CollectionFolder(tmp_path, "default")


def indexed(folder, collections=None):
    view = (collections or Collections(folder.home)).view(folder.name)
    return sorted((p.document_id, p.text) for p in view.search(Query.all_query(), 1000))


def test_ingesting_twice_changes_no_file(folder):
    assert put_documents(folder, [MILL]) == Changes(added=1, passages=1)
    files = [folder.documents, *folder.index.iterdir()]
    before = [path.read_bytes() for path in files]
    assert put_documents(folder, [MILL]) == Changes(unchanged=1)
    assert [path.read_bytes() for path in files] == before


@settings(max_examples=10)
@given(st.lists(st.tuples(st.sampled_from("abc"), st.none() | st.text(max_size=30)), max_size=6))
def test_an_open_reader_agrees_with_a_plain_model_after_every_change(tmp_path_factory, changes):
    folder = CollectionFolder(tmp_path_factory.mktemp("model"), "default")
    collections, model = Collections(folder.home), {}
    put_documents(folder, [])
    for key, text in changes:
        if text is not None:
            put_documents(folder, [Document(id=key, text=text)])
            model[key] = text.strip()
        elif key in model:
            delete_documents(folder, [key])
            del model[key]
        assert indexed(folder, collections) == sorted(item for item in model.items() if item[1])


def test_deleting_an_unknown_document_deletes_none(folder):
    put_documents(folder, [MILL])
    with pytest.raises(NotFoundError, match="no document 'ghost'"):
        delete_documents(folder, ["mill", "ghost"])
    catch_up(folder)
    assert indexed(folder) == [("mill", MILL.text)]


def test_a_write_cut_short_is_finished_by_the_next_writer(folder, monkeypatch):
    put_documents(folder, [MILL])

    def interrupted(passage, wants_annotation):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(writer, "to_entry", interrupted)
        put_documents(folder, [Document(id="mill", text="It reopened.")])
    assert indexed(folder) == [("mill", MILL.text)]
    catch_up(folder)
    assert indexed(folder) == [("mill", "It reopened.")]


def test_writers_take_turns(folder):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda i: put_documents(folder, [Document(id=i, text="x")]), range(8)))
    assert len(indexed(folder)) == 8


def test_a_lost_index_is_rebuilt_from_the_stored_text(folder):
    put_documents(folder, [MILL])
    shutil.rmtree(folder.index)
    with pytest.raises(UnavailableError, match="askline reindex"):
        indexed(folder)
    assert rebuild_index(folder) == rebuild_index(folder) == 1
    assert indexed(folder) == [("mill", MILL.text)]


def test_a_newer_format_is_refused_untouched(folder):
    put_documents(folder, [MILL])
    folder.manifest.write_text('{"format": 99}')
    for action in (lambda: put_documents(folder, [MILL]), lambda: indexed(folder)):
        with pytest.raises(InputError, match="has format 99"):
            action()
    assert folder.manifest.read_text() == '{"format": 99}'


@pytest.mark.parametrize("name", ["../up", "", ".hidden", "a/b", "Upper", "a\n", "x" * 65])
def test_a_collection_name_cannot_leave_its_folder(tmp_path, name):
    with pytest.raises(InputError, match="lower-case letters"):
        CollectionFolder(tmp_path, name)
