import pytest

from services.web_retrieval.extraction import decode, extract_page
from shared.language.sentences import split_sentences

BLOCKS = "<div>Born in Graz<h4>Career</h4><p>She taught.</p></div>"
PROSE = (
    "She taught <b>bot</b>any at the university for many years, and wrote on alpine plants. " * 8
)


def test_blocks_never_run_together():
    assert extract_page(BLOCKS).text == "Born in Graz\n\nCareer\n\nShe taught."
    article = extract_page(
        f"<article><p>{PROSE}</p>{BLOCKS}<ul><li>Graz</li><li>Career</li></ul></article>"
    ).text
    assert ("GrazCareer" in article, "botany" in article) == (False, True)


def test_a_lost_space_still_ends_a_sentence():
    assert (
        len(split_sentences(extract_page("<p>She moved to Lyon.In 1950 she retired.</p>").text))
        == 2
    )


@pytest.mark.parametrize("body", ["She taught.", PROSE])
def test_clutter_is_dropped(body):
    clutter = "<nav><a href=/>Menu</a></nav><script>Code()</script><footer>Copyright</footer>"
    page = extract_page(f"<title>Ada\n Byrne</title>{clutter}<main><p>{body}</p></main>")
    assert page.title == "Ada Byrne"
    assert page.text.startswith("She taught")
    assert not any(word in page.text for word in ("Menu", "Code", "Copyright"))


@pytest.mark.parametrize(
    "markup", ["", " ", "<", "\x00", "<p>&#1;\x0b</p>", "<div>" * 5000, "<?xml encoding='x'?>"]
)
def test_markup_without_text_gives_none(markup):
    assert not any(map(str.isalnum, extract_page(markup).text))


@pytest.mark.parametrize(
    ("body", "content_type"),
    [
        ("Café “Graz”".encode(), "text/html; charset=iso-8859-1"),
        ("Café “Graz”".encode("cp1252"), "text/html; charset=iso-8859-1"),
        ("<meta charset=windows-1252>Café “Graz”".encode("cp1252"), "text/html; charset=hex"),
        ("Café “Graz”".encode("utf-16"), ""),
    ],
)
def test_pages_are_decoded_as_a_browser_would(body, content_type):
    assert decode(body, content_type).endswith("Café “Graz”")
