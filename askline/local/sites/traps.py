"""Links that lead to a site's machinery, or on without end, and not to its pages."""

import re
from collections import Counter
from urllib.parse import parse_qsl, unquote, urlsplit

MAX_REPEATED_SEGMENTS = 3

# MediaWiki's namespaces that hold no articles, and the actions of GitHub's and Gollum's wikis.
_WIKI_MACHINERY = re.compile(
    r"(?:^|/)(?:(?:Special|Talk|User|File|Template|Module|MediaWiki|\w+[_ ]talk):[^_ ]"
    r"|_(?:edit|history|new|compare)(?:/|$))"
)
# Parameters that ask for another view of a page: an old version, a form, a search, an order.
_VIEWS = frozenset(
    """diff oldid curid rev revision printable print redlink redirect veaction mobileaction useskin
    uselang feed returnto replytocom share sort order orderby filter search q idx C O""".split()
)
_ACTIONS = ("action", "do")
_READING = ("view", "show")
_NAMING = frozenset("title id pageid page_id p page doc article topic name".split())


def is_trap(address: str) -> bool:
    parts = urlsplit(address)
    parameters = dict(parse_qsl(parts.query, keep_blank_values=True))
    segments = Counter(filter(None, parts.path.split("/")))
    return (
        any(_WIKI_MACHINERY.search(text) for text in (unquote(parts.path), *parameters.values()))
        or not _VIEWS.isdisjoint(parameters)
        or any(parameters[name] not in _READING for name in _ACTIONS if name in parameters)
        or max(segments.values(), default=0) > MAX_REPEATED_SEGMENTS
    )


def is_variant(address: str) -> bool:
    """Whether its query may vary without end, as a calendar's does. `?title=Mill` names a page."""
    parameters = parse_qsl(urlsplit(address).query, keep_blank_values=True)
    return any(
        name.lower() not in _NAMING or (name == "page" and value.isdecimal())
        for name, value in parameters
    )
