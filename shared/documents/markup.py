"""HTML as a tree, and the text that a reader would see in it."""

import re

from lxml import etree, html

NEVER_TEXT = (
    "//script|//style|//noscript|//template|//svg|//*[@hidden]|//sup[contains(@class,'reference')]"
)

BLOCK_TAGS = frozenset(
    """address article aside blockquote br caption dd details div dl dt figcaption footer h1 h2 h3
    h4 h5 h6 header hr li main ol p pre section summary table td th tr ul""".split()
)
_METADATA = ("title", "meta", "link", "base")
_DECLARED = re.compile(rb"""(?:charset|encoding)\s*=\s*["']?([\w-]+)""")
# lxml refuses control characters in any text that is set later.
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# The same by their numbers, with a carriage return. A tab (9) and a line feed (10) stay.
_CONTROL_ENTITY = re.compile(r"&#(?i:x0*(?:[0-8b-f]|1[0-9a-f])|0*(?:[0-8]|1[1-9]|2\d|3[01]));")
# lxml's own lookup calls Python for each element, only to give forms their special classes.
_LOOKUP = etree.ElementDefaultClassLookup(element=html.HtmlElement, comment=html.HtmlComment)
# The tag of an element that is about to be stripped.
DROPPED = "askline-dropped"
_BREAK = "\u2029"


def declared_encodings(opening: bytes) -> list[str]:
    """As in browsers, Latin-1 stands for Windows-1252."""
    names = (name.decode() for name in _DECLARED.findall(opening.lower()))
    return ["cp1252" if name in ("iso-8859-1", "latin1") else name for name in names]


def parse(markup: str, whole: bool = False) -> html.HtmlElement:
    """With `whole`, raises ValueError where the parser would otherwise stop early in silence."""
    parser = html.HTMLParser(
        encoding="utf-8", remove_comments=True, remove_pis=True, huge_tree=whole
    )
    parser.set_element_class_lookup(_LOOKUP)
    source = _CONTROL_ENTITY.sub(" ", _CONTROL.sub(" ", markup)).encode(errors="replace")
    try:
        tree = html.document_fromstring(source, parser, ensure_head_body=True)
    except etree.ParserError:
        return html.document_fromstring("<p></p>")
    if whole and parser.error_log.filter_from_fatals():
        raise ValueError("its tags are nested too deeply")
    # Without a <body> tag, libxml2 leaves newer elements such as <main> in the head.
    tree.find("body")[:0] = [e for e in tree.find("head") if e.tag not in _METADATA]
    return tree


def title_of(tree: html.HtmlElement) -> str:
    titles = (tree.findtext("head/title"), *(h1.text_content() for h1 in tree.iter("h1")))
    return " ".join(next((text for text in titles if text and text.strip()), "").split())[:300]


def drop(tree: html.HtmlElement, xpath: str) -> None:
    # Joining large sets of nodes, or dropping elements one by one, takes quadratic time.
    for path in xpath.split("|"):
        # Unlike XPath, `iter` knows without a search when a page has no such tag.
        tag = path.removeprefix("//")
        for element in list(tree.iter(tag)) if tag.isalnum() else tree.xpath(path):
            element.tag = DROPPED
    etree.strip_elements(tree, DROPPED, with_tail=False)


def separate_blocks(tree: html.HtmlElement, gap: str) -> None:
    """Without this, "Graz<h4>Career" would come out as one word."""
    for element in tree.iter(*BLOCK_TAGS):
        element.text = gap + (element.text or "")
        element.tail = gap + (element.tail or "")


def visible_text(tree: html.HtmlElement, without: str) -> str:
    drop(tree, without)
    separate_blocks(tree, _BREAK)
    return paragraphs(tree.text_content().split(_BREAK))


def paragraphs(lines: list[str]) -> str:
    return "\n\n".join(filter(None, (" ".join(line.split()) for line in lines)))
