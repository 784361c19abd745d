from shared.contracts.excerpts import Passage
from shared.search.collection_folder import FORMAT
from shared.search.tantivy.schema import to_entry


def test_the_next_format_gives_page_numbers_a_field_of_their_own():
    paged = Passage(document_id="d", title="", start=0, text="x", sentences=[(0, 1)], first_page=7)
    is_hidden = len(to_entry(paged).to_dict()["sentences"]) > 1
    assert is_hidden == (FORMAT <= 2)
