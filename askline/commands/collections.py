"""askline ingest, delete, collections and reindex"""

import sys
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from askline.commands import options


def ingest(
    paths: Annotated[
        list[Path] | None, Argument(help="JSON Lines, text and Markdown files, or folders of them.")
    ] = None,
    collection: options.Collection = "default",
    starter: Annotated[bool, Option("--starter", help="Load WordNet as the glossary.")] = False,
    wordnet: options.WordNet = None,
    annotate: Annotated[
        Literal["later", "now"],
        Option(help="Leave parsing to the stack's workers, or wait for it, on all cores."),
    ] = "later",
    url: options.Url = None,
    as_json: options.Json = False,
    home: options.Home = None,
) -> None:
    """Add or replace documents. Nothing is written unless every file can be read."""
    from askline.client import GatewayClient
    from askline.files.documents import Sources
    from askline.ingestion import ingest_documents
    from askline.stack.state import announcing_changes
    from askline.terminal import describe_changes, printable, with_progress
    from services.indexer.starter import glossary_documents
    from shared.documents import GLOSSARY
    from shared.errors import InputError
    from shared.settings import load_settings
    from shared.wordnet import WordNet

    if not paths and not starter:
        raise InputError("Name the files to ingest, or give --starter.")
    settings = load_settings(home=home, wordnet=wordnet)
    sources = Sources.find(paths or [])
    loads = [(collection, sources.documents(), sources.check())] if paths else []
    if starter:
        entries = glossary_documents(WordNet(settings.wordnet))
        loads.append((GLOSSARY, iter(entries), len(entries)))
    client = GatewayClient(url, settings.api_key) if url else None
    for name, documents, count in loads:
        shown = with_progress(documents, "Indexing", count)
        with announcing_changes(settings):
            changes = ingest_documents(shown, settings.home, name, client)
        print(describe_changes(name, changes, as_json))
    if annotate == "now" and paths:
        from askline.annotating import annotate_collection, wait_for_annotation

        count = (
            wait_for_annotation(client, collection)
            if client
            else annotate_collection(settings, collection)
        )
        print(f"{collection}: {count:,} passages annotated.", file=sys.stderr if as_json else None)
    for path in sources.skipped:
        print(printable(f"Skipped {path}: not JSON Lines, text or Markdown."), file=sys.stderr)


def delete(
    ids: Annotated[list[str], Argument(help="The documents' ids.")],
    collection: options.Collection = "default",
    url: options.Url = None,
    as_json: options.Json = False,
    home: options.Home = None,
) -> None:
    """Delete documents."""
    from askline.client import GatewayClient
    from askline.stack.state import announcing_changes
    from askline.terminal import describe_changes
    from services.indexer.writer import delete_documents
    from shared.documents import Changes
    from shared.index.layout import CollectionFolder
    from shared.settings import load_settings

    settings = load_settings(home=home)
    folder = CollectionFolder(settings.home, collection)
    if url:
        client = GatewayClient(url, settings.api_key)
        changes = sum((client.delete(collection, key) for key in dict.fromkeys(ids)), Changes())
    else:
        with announcing_changes(settings):
            changes = delete_documents(folder, ids)
    print(describe_changes(collection, changes, as_json))


def collections(
    url: options.Url = None, as_json: options.Json = False, home: options.Home = None
) -> None:
    """List the collections, with their sizes."""
    from askline.client import GatewayClient
    from services.indexer.requests import list_collections
    from shared.settings import load_settings

    settings = load_settings(home=home)
    found = (
        GatewayClient(url, settings.api_key).collections()
        if url
        else list_collections(settings.home)
    )
    if as_json:
        print(found.model_dump_json())
        return
    for each in found.collections:
        waiting = f", {each.unannotated:,} not annotated yet" if each.unannotated else ""
        print(f"{each.name}: {each.documents:,} documents, {each.passages:,} passages{waiting}")
    if not found.collections:
        print("There are no collections. Add documents with `askline ingest`.")


def reindex(collection: options.Collection = "default", home: options.Home = None) -> None:
    """Rebuild a collection's index from its stored documents."""
    from askline.stack.state import announcing_changes
    from services.indexer.writer import rebuild_index
    from shared.index.layout import CollectionFolder
    from shared.settings import load_settings

    settings = load_settings(home=home)
    with announcing_changes(settings):
        passages = rebuild_index(CollectionFolder(settings.home, collection))
    print(f"{collection}: {passages:,} passages indexed.")
