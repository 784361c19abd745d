"""What other services may ask of the indexer."""

from typing import Annotated, Literal

from pydantic import BaseModel, Field, RootModel

from shared.documents import CollectionName, Document

# Tantivy's names: a segment's id, then a kind or the number of a delete.
SegmentFile = Annotated[str, Field(pattern=r"^[0-9a-f]{32}(\.[0-9a-z]+)+$")]


class ListCollections(BaseModel):
    action: Literal["collections"] = "collections"


class _About(BaseModel):
    collection: CollectionName


class Describe(_About):
    action: Literal["describe"] = "describe"


class Put(_About):
    action: Literal["put"] = "put"
    documents: list[Document]


class Delete(_About):
    action: Literal["delete"] = "delete"
    document_id: str


class Get(_About):
    action: Literal["get"] = "get"
    document_id: str


class ListDocuments(_About):
    action: Literal["list"] = "list"
    after: str
    limit: int


class GetCommit(_About):
    action: Literal["commit"] = "commit"


class Commit(BaseModel):
    """The collection's manifest, the index's `meta.json`, and the sizes of the files it needs."""

    manifest: str
    meta: str
    files: dict[SegmentFile, int]


class GetChunk(_About):
    action: Literal["chunk"] = "chunk"
    file: SegmentFile
    offset: int = Field(ge=0)


class Chunk(BaseModel):
    base64: str


class IndexerRequest(RootModel[BaseModel]):
    root: Annotated[
        ListCollections | Describe | Put | Delete | Get | ListDocuments | GetCommit | GetChunk,
        Field(discriminator="action"),
    ]
