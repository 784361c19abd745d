"""Which pages are beneath the address that was named."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from urllib.parse import urlsplit

from askline.local.sites.addresses import folder_of, name_of, root_of

_PAGE = re.compile(r"\.(?:[sx]?html?|php|aspx?|jsp|cgi|md)$", re.IGNORECASE)


@dataclass(frozen=True)
class Scope:
    """`folder` ends with a slash, so that `/guide` does not take in `/guidebook`."""

    folder: str

    def admit(self, address: str) -> str | None:
        """None if it is outside. Sites on https often still link to themselves by http."""
        if self.folder.startswith("https:") and address.startswith("http:"):
            address = f"https{address.removeprefix('http')}"
        return address if self.holds(address) else None

    def holds(self, address: str) -> bool:
        return f"{name_of(address).partition('?')[0]}/".startswith(self.folder)


def as_folder(address: str) -> Scope:
    """For `/guide`, `/guide/` and `/guide/intro.html` alike, this is `/guide/`."""
    path = name_of(address).partition("?")[0]
    is_page = path.endswith("/") or _PAGE.search(path)
    return Scope(folder_of(path) if is_page else f"{path}/")


def possible_scopes(asked: str, reached: str, is_wiki: bool) -> tuple[Scope, Scope]:
    """The narrow and the wide reading. They differ if the address may be a folder or a page.

    `reached` is where `asked` redirects to, which counts only if it is not beneath `asked`.
    """
    named = as_folder(asked)
    if urlsplit(asked).hostname == urlsplit(reached).hostname:
        # A move to https leaves the path as it was meant.
        named = Scope(root_of(reached) + named.folder.removeprefix(root_of(asked)))
    is_itself = urlsplit(asked).path == urlsplit(reached).path
    if named.holds(reached) and not is_itself:
        return named, named
    narrow, wide = as_folder(reached), Scope(folder_of(name_of(reached)))
    if narrow == wide or is_wiki or wide.folder.endswith("/wiki/"):
        return wide, wide
    return narrow, narrow if wide.folder == root_of(reached) else wide


def choose_scope(narrow: Scope, wide: Scope, addresses: Iterable[str]) -> Scope:
    """An address with nothing beneath it is a page, and stands for the folder that it is in."""
    inside = (name_of(a).partition("?")[0] for a in map(narrow.admit, addresses) if a)
    return narrow if any(len(name) > len(narrow.folder) for name in inside) else wide
