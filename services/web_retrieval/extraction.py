"""A page's title and main text."""

from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass

from charset_normalizer import from_bytes

from shared.documents import markup
from shared.documents.markup import NEVER_TEXT, parse, visible_text

MAX_TEXT_CHARACTERS = 40_000
# Trafilatura is for articles, and below this it tends to drop as much as it finds.
MIN_ARTICLE_CHARACTERS = 250

_CLUTTER = "//head|//nav|//aside|//footer|//form|//button|//select|//iframe"
_WIKI_CONTENT = "//*[@id='mw-content-text']//*[contains(@class,'mw-parser-output')]"
_WIKI_CLUTTER_CLASSES = ("mw-editsection", "toc", "thumb", "hatnote", "shortdescription")
_WIKI_CLUTTER = "|".join(
    [NEVER_TEXT, "//table", "//figure", "//dl", "//ol[@class='references']"]
    + [f"//*[contains(@class,'{name}')]" for name in _WIKI_CLUTTER_CLASSES]
)


@dataclass(frozen=True)
class Extracted:
    title: str
    text: str


def decode(body: bytes, content_type: str) -> str:
    """By the header, the page's own declaration, or failing those what the bytes look like."""
    if body[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return body.decode("utf-16", errors="replace")
    # Text that is valid UTF-8 is hardly ever anything else, whatever it declares.
    with suppress(UnicodeError):
        return body.decode("utf-8-sig")
    for name in markup.declared_encodings(
        content_type.encode(errors="replace") + b" " + body[:4096]
    ):
        with suppress(LookupError, ValueError):
            # Some of Python's codecs give lone surrogates, which cannot be stored or sent.
            return body.decode(name).encode().decode()
    guess = from_bytes(body[:200_000]).best()
    return body.decode(guess.encoding if guess else "cp1252", errors="replace")


def extract_page(page: str) -> Extracted:
    # Imported here as it takes a second, which a stack without the web should not pay.
    import trafilatura

    tree = parse(page)
    title = markup.title_of(tree)
    markup.drop(tree, NEVER_TEXT)
    markup.separate_blocks(tree, " ")
    article = trafilatura.extract(deepcopy(tree), include_comments=False, fast=True) or ""
    if len(article) >= MIN_ARTICLE_CHARACTERS:
        return Extracted(title, paragraphs(article.splitlines()))
    return Extracted(title, visible_text(tree, _CLUTTER)[:MAX_TEXT_CHARACTERS])


def extract_wiki(page: str) -> str:
    """The prose of a wiki's rendered article."""
    return visible_text(parse(page), _WIKI_CLUTTER)[:MAX_TEXT_CHARACTERS]


def extract_article(page: str) -> Extracted:
    """The title and prose of a wiki's whole page, as a browser gets it."""
    tree = parse(page)
    if not (content := tree.xpath(_WIKI_CONTENT)):
        return extract_page(page)
    headings = (heading.text_content() for heading in tree.xpath("//h1[@id='firstHeading']"))
    title = " ".join(next(headings, "").split()) or markup.title_of(tree)
    # A copy is a tree of its own, in which the skin's classes cannot be taken for clutter.
    text = visible_text(deepcopy(content[0]), _WIKI_CLUTTER)
    return Extracted(title, text[:MAX_TEXT_CHARACTERS])


def strip_markup(page: str) -> str:
    return " ".join(visible_text(parse(page), NEVER_TEXT).split())[:MAX_TEXT_CHARACTERS]


def paragraphs(lines: list[str]) -> str:
    return markup.paragraphs(lines)[:MAX_TEXT_CHARACTERS]
