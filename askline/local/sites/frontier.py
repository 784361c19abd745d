"""The addresses that wait to be read, each once."""

from collections import Counter, deque
from collections.abc import Container

from askline.local.sites.addresses import name_of
from askline.local.sites.scope import Scope
from askline.local.sites.traps import is_trap, is_variant

MAX_VARIANTS = 25


class Frontier:
    """Breadth first, and variants last, so that a limit on pages cuts off the least useful.

    A variant is an address whose query does not simply name a page. Those that are `stored`
    already are never refused, or a change in the order of links would have them pruned.
    """

    def __init__(self, scope: Scope, stored: Container[str]) -> None:
        self._scope, self._stored = scope, stored
        self._seen: set[str] = set()
        self._pages: deque[str] = deque()
        self._variants: deque[str] = deque()
        self._variant_counts: Counter[str] = Counter()
        self.traps = 0

    def add(self, link: str, is_listed: bool = False) -> None:
        """What a sitemap lists is never taken for a variant."""
        if link in self._seen:
            return
        self._seen.add(link)
        if not (address := self._scope.admit(link)):
            return
        if is_trap(address):
            self.traps += 1
        elif is_listed or not is_variant(address):
            self._pages.append(address)
        else:
            self._variant_counts[path := address.partition("?")[0]] += 1
            if self._variant_counts[path] <= MAX_VARIANTS or name_of(address) in self._stored:
                self._variants.append(address)

    def pop(self) -> str | None:
        waiting = self._pages or self._variants
        return waiting.popleft() if waiting else None

    def crowded_paths(self) -> list[str]:
        """Those with more variants than are read."""
        return [path for path, count in self._variant_counts.items() if count > MAX_VARIANTS]
