import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from services.indexer import writer
from services.indexer.writer import catch_up, delete_documents, rebuild_index
from shared.contracts.collections import Changes, Document
from shared.contracts.errors import InputError, NotFoundError, UnavailableError
from shared.search.collection_folder import CollectionFolder
from tests.files import put_documents, stored_in

MILL = Document(id="mill", title="The mill", text="The mill closed in 1974.", url="http://x/y")


@pytest.fixture
def collection(tmp_path):
    return stored_in(tmp_path)


def indexed(collection):
    return sorted((p.document_id, p.text) for p in collection.index().search([], 1000))


def test_ingesting_twice_changes_no_file(collection):
    assert put_documents(collection, [MILL]) == Changes(added=1, passages=1)
    files = [collection.folder.documents, *collection.folder.index.iterdir()]
    before = [path.read_bytes() for path in files]
    assert put_documents(collection, [MILL]) == Changes(unchanged=1)
    assert [path.read_bytes() for path in files] == before


@settings(max_examples=10)
@given(st.lists(st.tuples(st.sampled_from("abc"), st.none() | st.text(max_size=30)), max_size=6))
def test_an_open_reader_agrees_with_a_plain_model_after_every_change(tmp_path_factory, changes):
    collection = stored_in(tmp_path_factory.mktemp("model"))
    reader, model = stored_in(collection.folder.home), {}
    put_documents(collection, [])
    for key, text in changes:
        if text is not None:
            put_documents(collection, [Document(id=key, text=text)])
            model[key] = text.strip()
        elif key in model:
            delete_documents(collection, [key])
            del model[key]
        assert indexed(reader) == sorted(item for item in model.items() if item[1])


def test_deleting_an_unknown_document_deletes_none(collection):
    put_documents(collection, [MILL])
    with pytest.raises(NotFoundError, match="no document 'ghost'"):
        delete_documents(collection, ["mill", "ghost"])
    catch_up(collection)
    assert indexed(collection) == [("mill", MILL.text)]


def test_a_write_cut_short_is_finished_by_the_next_writer(collection, monkeypatch):
    put_documents(collection, [MILL])

    def interrupted(document):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(writer, "passages_of", interrupted)
        put_documents(collection, [Document(id="mill", text="It reopened.")])
    assert indexed(collection) == [("mill", MILL.text)]
    catch_up(collection)
    assert indexed(collection) == [("mill", "It reopened.")]


def test_writers_take_turns(collection):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda i: put_documents(collection, [Document(id=i, text="x")]), range(8)))
    assert len(indexed(collection)) == 8


def test_a_lost_index_is_rebuilt_from_the_stored_text(collection):
    put_documents(collection, [MILL])
    shutil.rmtree(collection.folder.index)
    with pytest.raises(UnavailableError, match="askline reindex"):
        indexed(collection)
    assert rebuild_index(collection) == rebuild_index(collection) == 1
    assert indexed(collection) == [("mill", MILL.text)]


def test_a_newer_format_is_refused_untouched(collection):
    put_documents(collection, [MILL])
    collection.folder.manifest.write_text('{"format": 99}')
    for action in (lambda: put_documents(collection, [MILL]), lambda: indexed(collection)):
        with pytest.raises(InputError, match="has format 99"):
            action()
    assert collection.folder.manifest.read_text() == '{"format": 99}'


@pytest.mark.parametrize("name", ["../up", "", ".hidden", "a/b", "Upper", "a\n", "x" * 65])
def test_a_collection_name_cannot_leave_its_folder(tmp_path, name):
    with pytest.raises(InputError, match="lower-case letters"):
        CollectionFolder(tmp_path, name)
