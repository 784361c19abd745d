"""The link to a section of a document."""

from urllib.parse import quote

from shared.contracts.collections import Document

_MARKDOWN = (".md", ".markdown")
_HTML = (".html", ".htm", ".xhtml")
# What RFC 3986 allows in a fragment, besides letters and digits.
_IN_FRAGMENT = "!$&'()*+,;=:@/?"


def is_markdown(document_id: str) -> bool:
    return document_id.lower().endswith(_MARKDOWN)


def link_to(document: Document, anchor: str | None) -> str | None:
    """Without a URL, the link is relative: a page's id is its path within its folder."""
    url = document.url
    if anchor and not url and document.id.lower().endswith(_MARKDOWN + _HTML):
        # Two slashes at the start would name a host.
        url = quote(document.id.lstrip("/"), errors="replace")
    if not (url and anchor):
        return url
    return f"{url.partition('#')[0]}#{quote(anchor, _IN_FRAGMENT, errors='replace')}"
