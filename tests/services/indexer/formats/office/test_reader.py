import io

import docx
import pytest
from PIL import Image

from benchmarks.saved import word, workbook
from services.indexer.formats.files import FileError
from services.indexer.formats.office import packages
from tests.files import read
from tests.services.indexer.formats.stored import lines, open_document, zipped


def scan():
    Image.new("L", (8, 8)).save(picture := io.BytesIO(), "png")
    document = docx.Document()
    document.add_picture(picture)
    document.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.parametrize(
    ("name", "make", "cause"),
    [
        ("a.docx", lambda: b"\xd0\xcf\x11\xe0" + bytes(600), "encrypted"),
        ("a.odt", lambda: open_document("text", "", manifest="<encryption-data/>"), "encrypted"),
        ("a.docx", lambda: word("Cut.")[:3000], "damaged"),
        ("a.odt", lambda: open_document("text", "<text:p>"), "damaged"),
        ("a.doc", lambda: b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        ("a.docx", lambda: workbook(A=[]), "not really a .docx file"),
        ("a.pptx", lambda: "Plain text.", "not really a .pptx file"),
        ("a.docx", scan, "pictures and no text"),
        ("a.docx", lambda: zipped({"word/document.xml": bytes(51_000_000)}), "expands over 200"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(name, make, cause):
    with pytest.raises(FileError, match=cause):
        read(name, make())


def test_xml_over_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(packages, "MAX_XML_BYTES", 1000)
    with pytest.raises(FileError, match="its XML is over"):
        read("a.docx", word("Long."))


@pytest.mark.parametrize("content", [word("It is 4."), "<html><p>It is 4."], ids=["docx", "html"])
def test_a_file_named_doc_is_read_for_what_it_is(content):
    assert lines("a.doc", content) == ["It is 4."]
