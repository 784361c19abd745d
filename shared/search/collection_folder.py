"""Where a collection's files are, and which format they have."""

import json
from dataclasses import dataclass
from pathlib import Path

from shared.contracts.collections import check_collection_name
from shared.contracts.errors import InputError, NotFoundError
from shared.whole_files import write_whole

# Format 3 lacks metadata. Format 2 also lacks sections, blocks and vectors, and format 1 also the
# table of sources, and pages. All are read as they are, and migrated by a writer.
FORMAT = 4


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

    @property
    def lock(self) -> Path:
        return self.path / "writer.lock"

    def exists(self) -> bool:
        return self.manifest.exists()

    def require(self) -> int:
        """Give the collection's format. Raises unless it exists, in one that this version reads."""
        if not self.exists():
            # The others are not named: the asker's key may not be for them.
            raise NotFoundError(
                f"There is no collection named {self.name!r}. "
                "See `askline collections`, or add documents with `askline ingest`."
            )
        try:
            found = json.loads(self.manifest.read_bytes())["format"]
        except (ValueError, KeyError, TypeError):
            raise InputError(f"{self.manifest} is damaged. Restore it from a backup.") from None
        if found not in range(1, FORMAT + 1):
            raise InputError(
                f"The collection {self.name!r} has format {found}, and this version of Askline "
                f"reads up to format {FORMAT}. Upgrade Askline."
            )
        return int(found)

    def write_manifest(self) -> None:
        write_whole(self.manifest, json.dumps({"format": FORMAT}) + "\n")


def collection_names(home: Path) -> list[str]:
    return sorted(path.parent.name for path in home.glob("collections/*/collection.json"))
