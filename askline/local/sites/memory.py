"""What the last run learned of each page, so that the next need not download it again.

It is only a cache. A page counts as stored only if the collection itself has the same digest.
"""

import gzip
import hashlib
import zlib
from pathlib import Path
from typing import Literal

from pydantic import BaseModel

from askline.local.sites.downloads import HTML
from askline.local.sites.outlines import Outline
from shared.contracts.records import Record
from shared.whole_files import write_whole


class Page(Record):
    """`kind` is an extension, `content` a hash of the body, and `checked_at` the last request."""

    address: str
    kind: str
    content: str
    outline: Outline
    checked_at: float
    etag: str | None = None
    last_modified: str | None = None
    lastmod: str = ""
    # What came of reading it: a digest and a number of documents, or why it cannot be read.
    digest: str | None = None
    documents: int = 0
    failure: str | None = None

    @property
    def is_html(self) -> bool:
        return self.kind in HTML


class _Saved(BaseModel):
    format: Literal[1]
    reading: str
    pages: dict[str, Page]


class Memory:
    """`reading` stands for the readers and their options: with others, every page is read anew."""

    def __init__(self, home: Path, owner: str, reading: str) -> None:
        self.path = home / "sites" / f"{hashlib.sha256(owner.encode()).hexdigest()[:32]}.json.gz"
        self._reading = reading
        self.pages: dict[str, Page] = {}
        try:
            saved = _Saved.model_validate_json(gzip.decompress(self.path.read_bytes()))
        except (OSError, EOFError, ValueError, zlib.error):
            return
        if saved.reading == reading:
            self.pages = saved.pages

    def save(self) -> None:
        saved = _Saved(format=1, reading=self._reading, pages=self.pages)
        self.path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(self.path, gzip.compress(saved.model_dump_json().encode(), 3))
