"""Where a collection's files are, and which format they have."""

import json
from dataclasses import dataclass
from pathlib import Path

from shared.documents import check_collection_name
from shared.errors import InputError, NotFoundError

FORMAT = 1


@dataclass(frozen=True)
class CollectionFolder:
    home: Path
    name: str

    def __post_init__(self) -> None:
        try:
            check_collection_name(self.name)
        except ValueError as error:
            raise InputError(f"Cannot use the name {self.name!r}: {error}.") from None

    @property
    def path(self) -> Path:
        return self.home / "collections" / self.name

    @property
    def manifest(self) -> Path:
        return self.path / "collection.json"

    @property
    def documents(self) -> Path:
        return self.path / "documents.sqlite"

    @property
    def index(self) -> Path:
        return self.path / "index"

    def exists(self) -> bool:
        return self.manifest.exists()

    def require(self) -> None:
        """Raise unless the collection exists in a format that this version reads."""
        if not self.exists():
            others = ", ".join(collection_names(self.home)[:20])
            remedy = f"Collections: {others}." if others else "Add documents with `askline ingest`."
            raise NotFoundError(f"There is no collection named {self.name!r}. {remedy}")
        try:
            found = json.loads(self.manifest.read_bytes())["format"]
        except (ValueError, KeyError, TypeError):
            raise InputError(f"{self.manifest} is damaged. Restore it from a backup.") from None
        if found != FORMAT:
            raise InputError(
                f"The collection {self.name!r} has format {found}, and this version of Askline "
                f"reads format {FORMAT}. Upgrade Askline."
            )

    def write_manifest(self) -> None:
        partial = self.manifest.with_suffix(".partial")
        partial.write_text(json.dumps({"format": FORMAT}) + "\n")
        partial.replace(self.manifest)


def collection_names(home: Path) -> list[str]:
    return sorted(path.parent.name for path in home.glob("collections/*/collection.json"))
