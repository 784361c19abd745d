import pytest

from services.indexer.formats.files import FileError
from tests.files import read
from tests.services.indexer.formats.stored import blocks_of, zipped

HTML = 'media-type="application/xhtml+xml"'
BOOK = {
    "META-INF/container.xml": '<container><rootfile full-path="book/all.opf"/></container>',
    "book/all.opf": f"""<package><metadata><title>The  mill</title></metadata><manifest>
        <item id="a" href="the%20end.html" {HTML}/><item id="b" href="start.html" {HTML}/>
        <item id="c" href="lost.html" {HTML}/><item id="n" href="n.html" properties="nav" {HTML}/>
        </manifest><spine><itemref idref="n"/><itemref idref="b"/><itemref idref="c"/>
        <itemref idref="a"/><itemref idref="a"/></spine></package>""",
    "book/n.html": "<p>Contents",
    "book/the end.html": "<p>It closed in <del>1970</del> 1974.",
    "book/start.html": "<h1>Start</h1><p>It cost £480<sup>1</sup>.",
}


def test_chapters_are_read_once_each_in_the_order_of_reading():
    (document,), notes = read("a.epub", zipped(BOOK))
    assert document.title == "The mill"
    assert blocks_of(document) == ["Start", "It cost £480.", "It closed in 1974."]
    assert notes == [
        "its chapter book/lost.html is missing.",
        "text that is struck out was left out.",
    ]


def test_a_locked_or_damaged_book_says_so():
    lock = '<encryption><CipherReference URI="book/start.html"/></encryption>'
    with pytest.raises(FileError, match="DRM"):
        read("a.epub", zipped(BOOK | {"META-INF/encryption.xml": lock}))
    with pytest.raises(FileError, match="damaged"):
        read("a.epub", zipped({"other": "x"}))
