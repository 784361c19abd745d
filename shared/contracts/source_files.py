"""Which file each document came from, and what became of each file."""

from typing import Annotated, Literal

from pydantic import BaseModel, Field

from shared.contracts.collections import Changes, Document

Origin = Annotated[str, Field(max_length=4096, description="The folder or file that was named.")]
Name = Annotated[str, Field(max_length=4096)]
Digest = Annotated[str, Field(max_length=64)]


class Source(BaseModel, frozen=True):
    """`digest` stands for the file's content and for how it was read."""

    origin: Origin
    name: Name
    digest: Digest


class Part(BaseModel):
    """Some or all of a file's documents."""

    source: Source | None = None
    documents: list[Document]


class KnownFiles(BaseModel):
    """The digest of each file that is one document, by its name.

    For each of the other files, `rows` has how many documents each of its digests gave.
    """

    digests: dict[Name, Digest]
    rows: dict[Name, dict[Digest, int]] = {}


class Pruning(BaseModel):
    """What is still in the origin: each file's digest, or null to keep all that it ever gave."""

    origin: Origin
    keep: dict[Name, Digest | None]


class FileReport(BaseModel):
    """`detail` says why a file failed or was skipped; `notes`, what was assumed or left out."""

    name: str
    status: Literal["ingested", "unchanged", "skipped", "failed"]
    documents: int = 0
    detail: str | None = None
    notes: list[str] = []


class IngestReport(Changes):
    files: list[FileReport]
