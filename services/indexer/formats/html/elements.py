"""Small questions about an HTML element."""

from collections.abc import Set

from lxml import etree
from lxml.html import HtmlElement

from services.indexer.formats.decoding import one_line
from shared.documents.markup import BLOCK_TAGS

HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")
# The elements that begin and end a line.
BREAKING = BLOCK_TAGS | {"center", "fieldset", "figure", "form", "hgroup", "legend", "menu", "nav"}
_ASCII_SIGNS = bytes(code for code in range(128) if not chr(code).isalnum())


def line_of(element: HtmlElement) -> str:
    return one_line(text_of(element, " "))


def text_of(element: HtmlElement, gap: str) -> str:
    """The element's text, with `gap` wherever the markup breaks a line."""
    if not len(element):
        return element.text or ""
    pieces = [""]
    for event, part in etree.iterwalk(element, events=("start", "end")):
        is_start = event == "start"
        breaks = is_start if part.tag == "br" else part.tag in BREAKING and pieces[-1][-1:] != gap
        if breaks and part is not element:
            pieces.append(gap)
        if words := part.text if is_start else part is not element and part.tail:
            pieces.append(words)
    return "".join(pieces)


def names_of(element: HtmlElement) -> list[str]:
    """Its classes and roles, in lower case."""
    return f"{element.get('class', '')} {element.get('role', '')}".lower().split()


def uses_class(tree: HtmlElement, classes: Set[str]) -> bool:
    """Whether any element has one of them. Much quicker than asking each element."""
    return not classes.isdisjoint(" ".join(tree.xpath("//@class", smart_strings=False)).split())


def letters(element: HtmlElement) -> int:
    """How many letters and digits it has."""
    text = element.text_content() if len(element) else element.text or ""
    rest = text.encode().translate(None, _ASCII_SIGNS)
    return len(rest) if rest.isascii() else sum(map(str.isalnum, rest.decode()))


def link_share(element: HtmlElement, to: str = "") -> float:
    """The share of its letters that are in links whose address begins with `to`."""
    links = (link for link in element.iter("a") if "href" in link.attrib)
    linked = sum(letters(link) for link in links if link.get("href").startswith(to))
    return linked / max(1, letters(element))


def has(element: HtmlElement, *tags: str) -> bool:
    return next(element.iterdescendants(*tags), None) is not None


def is_within(element: HtmlElement, *tags: str) -> bool:
    return next(element.iterancestors(*tags), None) is not None
