"""Removing what is not content: menus, headers, footers, tables of contents and indexes.

A name such as "header" or "index" is only a hint. What has it goes if it is mostly links.
"""

import re
from collections.abc import Callable

from lxml import etree
from lxml.html import HtmlElement

from services.indexer.formats.html.elements import (
    HEADINGS,
    has,
    is_within,
    letters,
    link_share,
    names_of,
    uses_class,
)
from shared.documents import markup

MAX_FOOTER_LETTERS = 600
MAX_BANNER_LETTERS = 100

_PERMALINK_SIGNS = frozenset(("¶", "#", "§", "🔗", "⚓", "\uf0c1", "\u200b", ""))
_LINE_NUMBERS = frozenset(("linenos", "lineno", "linenodiv", "mw-editsection", "viewcode-link"))
_NAVIGATION = frozenset(
    """navigation search doc-toc doc-index doc-pagelist navheader navfooter printfooter
    catlinks""".split()
)
_HINT = re.compile(
    r"(?:^|[-_])(?:nav|navbar|navbox|navigation|menu|breadcrumbs?|toc|toctree|sidebar|pagination"
    r"|pager|header|footer|skip|genindex|modindex)(?:$|[-_])"
    r"|^(?:contents|table-?of-?contents|index|indexdiv|indextable|list-of-\w+|sphinxsidebar)$"
)
_FOOTER = re.compile(r"(?:(?:site|page)[-_]?)?footer|contentinfo")
_INDEX_TITLE = re.compile(
    r"(?:appendix \w+\.? )?(?:(?:alphabetical|concept|general|subject) )?index(?:$| [-–—|:(])",
    re.IGNORECASE,
)
_CONTENTS_TITLE = re.compile(r"\s*(?:(?:table of )?contents|on this page):?\s*", re.IGNORECASE)
_LISTS = ("ul", "ol", "dl")
_CONTAINERS = frozenset((*_LISTS, "div", "aside", "section", "table", "p", "header", "footer"))
_CONTENT = ("article", "main", "section", "blockquote", "figure", "li", "dd", "td")


def drop_unseen(tree: HtmlElement) -> None:
    """Scripts, controls, and the marks that link to a heading."""
    # An FAQ often has each question on a button, and its answer hidden until that is pressed.
    hidden = tree.xpath("//*[@hidden]")
    opened = set(" ".join(tree.xpath("//@aria-controls") if hidden else ()).split())
    for panel in hidden:
        if panel.get("id") in opened or panel.get("hidden") == "until-found":
            del panel.attrib["hidden"]
    for button in list(tree.iter("button")):
        if is_within(button, *HEADINGS, "dt", "summary") or has(button, *HEADINGS):
            button.tag = "span"
        elif "aria-expanded" in button.attrib and button.text_content().rstrip().endswith("?"):
            button.tag = "p"
    markup.drop(tree, f"{markup.NEVER_TEXT}|//button|//select|//iframe")
    for link in list(tree.iter("a")):
        if link.get("href", "").startswith("#") and _is_permalink(link):
            named = next(link.iterancestors(*HEADINGS, "dt", "summary", "caption", "p"), None)
            if named is not None and named.tag != "p" and not named.get("id"):
                named.set("id", link.get("id") or link.get("href")[1:])
            link.tag = markup.DROPPED
    etree.strip_elements(tree, markup.DROPPED, with_tail=False)
    if uses_class(tree, _LINE_NUMBERS):
        _drop(tree, lambda element: not _LINE_NUMBERS.isdisjoint(element.get("class", "").split()))


def drop_navigation(tree: HtmlElement, title: str) -> None:
    markup.drop(tree, "//head")
    is_index = bool(_INDEX_TITLE.match(title))
    _drop(tree, lambda element: _is_navigation(element, is_index), "a", "nav", *_CONTAINERS)


def _drop(tree: HtmlElement, is_unwanted: Callable[[HtmlElement], bool], *tags: str) -> None:
    """Only elements with these tags are asked about, or all if none are given."""
    walk = etree.iterwalk(tree, events=("start",), tag=tags or None)
    for _, element in walk:
        if element.tag not in ("html", "body") and is_unwanted(element):
            element.tag = markup.DROPPED
            walk.skip_subtree()
    etree.strip_elements(tree, markup.DROPPED, with_tail=False)


def _is_permalink(link: HtmlElement) -> bool:
    sign = link.text_content().strip()
    if sign == "¶" or ("headerlink" in names_of(link) and len(sign) < 3):
        return True
    is_in_name = is_within(link, *HEADINGS, "dt", "summary")
    return sign in _PERMALINK_SIGNS and is_in_name and not link.get("name")


def _is_navigation(element: HtmlElement, is_index: bool) -> bool:
    names = names_of(element)
    if element.tag == "a":
        return any(name.startswith(("skip", "mw-jump")) for name in names)
    # MediaWiki's "From Wikipedia" stands under the title of each of its pages.
    if element.tag == "nav" or element.get("id") == "siteSub" or not _NAVIGATION.isdisjoint(names):
        # A tag that was never closed takes in the rest of the page.
        return not (has(element, "main", "article", "h1") and link_share(element) < 0.3)
    names += [element.tag, element.get("id", "").lower()]
    if _is_margin(element, names):
        return True
    if any(map(_HINT.search, names)) or (is_index and element.tag in (*_LISTS, "table", "p")):
        return not has(element, "h1", "main", "article", "pre") and _is_mostly_links(element)
    if element.tag in _LISTS and len(element) > 2 and link_share(element, "#") > 0.9:
        if (label := element.getprevious()) is not None and _is_contents_title(label):
            label.tag = markup.DROPPED
        return not is_within(element, "dd", "td", "li")
    return False


def _is_margin(element: HtmlElement, names: list[str]) -> bool:
    """The page's own footer, or a banner with no more than the site's name."""
    is_footer = any(map(_FOOTER.fullmatch, names))
    if not (is_footer or element.tag == "header" or "banner" in names):
        return False
    if is_within(element, *_CONTENT) or element.tag == "section" or has(element, *HEADINGS[:3]):
        return False
    return letters(element) < (MAX_FOOTER_LETTERS if is_footer else MAX_BANNER_LETTERS)


def _is_mostly_links(element: HtmlElement) -> bool:
    """And has no paragraph of prose."""
    is_prose = (letters(p) > 80 and link_share(p) < 0.5 for p in element.iter("p"))
    return link_share(element) > 0.5 and not any(is_prose)


def _is_contents_title(element: HtmlElement) -> bool:
    return bool(_CONTENTS_TITLE.fullmatch(element.text_content()))
