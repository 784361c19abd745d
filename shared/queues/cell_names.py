"""Naming cells. A cell is one Redis and its workers."""

import hashlib
import re

from shared.settings import split_list

# The name of the cell in a stack that has only one.
DEFAULT_CELL = "default"
SCHEMES = ("redis://", "rediss://", "unix://", "sentinel://", "sentinels://")


def parse_cells(text: str) -> dict[str, str]:
    """Each cell's broker URL, by name. No message quotes a URL, which may hold a password."""
    cells: dict[str, str] = {}
    for entry in split_list(text):
        name, _, url = entry.partition("=")
        if not (re.fullmatch(r"[A-Za-z0-9_-]{1,32}", name) and url.startswith(SCHEMES)):
            raise ValueError("write NAME=URL pairs, such as a=redis://one:6379,b=redis://two:6379")
        for other, its_url in cells.items():
            if url == its_url:
                raise ValueError(f"{other} and {name} are the same broker")
            if tag_of(name) == tag_of(other):
                raise ValueError(f"job ids could not tell {other} from {name}; rename one")
        cells[name] = url
    return cells


def tag_of(name: str) -> str:
    """The first characters of the ids of the cell's jobs and batches."""
    return hashlib.blake2b(name.encode(), digest_size=2).hexdigest()
