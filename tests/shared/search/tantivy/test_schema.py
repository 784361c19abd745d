from shared.contracts.excerpts import Passage
from shared.search.tantivy.schema import to_entry


def test_page_numbers_have_a_field_of_their_own():
    paged = Passage(document_id="d", title="", start=0, text="x", sentences=[(0, 1)], first_page=7)
    fields = to_entry(paged).to_dict()
    assert (fields["page"], len(fields["sentences"])) == ([7], 1)
