"""How close together terms stand in a text, and how alike they are."""

from collections.abc import Collection, Sequence

# Stems that share this many first letters, as "invent" and "inventor" do, count as similar.
PREFIX_LENGTH = 4


def shortest_cover(tokens: Sequence[str], terms: Collection[str]) -> tuple[int, int]:
    """How many of the terms occur, and the length of the shortest run that holds all of those."""
    last_seen: dict[str, int] = {}
    shortest = 0
    for position, token in enumerate(tokens):
        if token in terms:
            is_new = token not in last_seen
            last_seen[token] = position
            length = position - min(last_seen.values()) + 1
            shortest = length if is_new else min(shortest, length)
    return len(last_seen), shortest
