"""A page's title and main text."""

import re
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass

from charset_normalizer import from_bytes
from lxml import etree, html

MAX_TEXT_CHARACTERS = 40_000
# Trafilatura is for articles, and below this it tends to drop as much as it finds.
MIN_ARTICLE_CHARACTERS = 250

_BLOCKS = frozenset(
    """address article blockquote br dd div dl dt figcaption h1 h2 h3 h4 h5 h6 hr li main ol p pre
    section table td th tr ul""".split()
)
_NEVER_TEXT = (
    "//script|//style|//noscript|//template|//svg|//*[@hidden]|//sup[contains(@class,'reference')]"
)
_METADATA = ("title", "meta", "link", "base")
_CLUTTER = "//head|//nav|//aside|//footer|//form|//button|//select|//iframe"
_WIKI_CLUTTER = "|".join(
    ["//table", "//figure", "//dl", "//ol[@class='references']"]
    + [f"//*[contains(@class,'{name}')]" for name in ("mw-editsection", "toc", "thumb", "hatnote")]
)
_DECLARED = re.compile(rb"""(?:charset|encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
_BREAK = "\u2029"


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
    for declared in _DECLARED.findall(content_type.encode(errors="replace") + b" " + body[:4096]):
        name = declared.decode().lower()
        with suppress(LookupError, ValueError):
            # As in browsers, Latin-1 stands for Windows-1252.
            return str(body.decode("cp1252" if name in ("iso-8859-1", "latin1") else name))
    guess = from_bytes(body[:200_000]).best()
    return body.decode(guess.encoding if guess else "cp1252", errors="replace")


def extract_page(markup: str) -> Extracted:
    # Imported here as it takes a second, which a stack without the web should not pay.
    import trafilatura

    tree = _parse(markup)
    titles = (tree.findtext(".//title"), *(h1.text_content() for h1 in tree.iter("h1")))
    title = " ".join(next((text for text in titles if text and text.strip()), "").split())
    _drop(tree, _NEVER_TEXT)
    _separate_blocks(tree, " ")
    article = trafilatura.extract(deepcopy(tree), include_comments=False, fast=True) or ""
    if len(article) >= MIN_ARTICLE_CHARACTERS:
        return Extracted(title[:300], paragraphs(article.splitlines()))
    return Extracted(title[:300], _visible_text(tree, _CLUTTER))


def extract_wiki(markup: str) -> str:
    """The prose of a wiki's rendered article."""
    return _visible_text(_parse(markup), f"{_NEVER_TEXT}|{_WIKI_CLUTTER}")


def strip_markup(markup: str) -> str:
    return " ".join(_visible_text(_parse(markup), _NEVER_TEXT).split())


def paragraphs(lines: list[str]) -> str:
    tidy = (" ".join(line.split()) for line in lines)
    return "\n\n".join(filter(None, tidy))[:MAX_TEXT_CHARACTERS]


def _parse(markup: str) -> html.HtmlElement:
    parser = html.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True)
    # lxml refuses control characters in any text that is set later.
    clean = re.sub(
        r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|&#(?:x0*1?[0-9a-f]|0*[12]?\d|3[01]);",
        " ",
        markup,
        flags=re.I,
    )
    try:
        tree = html.document_fromstring(
            clean.encode(errors="replace"), parser, ensure_head_body=True
        )
    except etree.ParserError:
        return html.document_fromstring("<p></p>")
    # Without a <body> tag, libxml2 leaves newer elements such as <main> in the head.
    tree.find("body")[:0] = [e for e in tree.find("head") if e.tag not in _METADATA]
    return tree


def _drop(tree: html.HtmlElement, xpath: str) -> None:
    for element in tree.xpath(xpath):
        if element.getparent() is not None:
            element.drop_tree()


def _separate_blocks(tree: html.HtmlElement, gap: str) -> None:
    """Without this, "Graz<h4>Career" would come out as one word."""
    for element in tree.iter(*_BLOCKS):
        element.text = gap + (element.text or "")
        element.tail = gap + (element.tail or "")


def _visible_text(tree: html.HtmlElement, without: str) -> str:
    _drop(tree, without)
    _separate_blocks(tree, _BREAK)
    return paragraphs(tree.text_content().split(_BREAK))
