"""askline delete, collections and reindex"""

import json
from typing import Annotated

from typer import Argument, Option

from askline.commands import options
from askline.output.counts import counted


def delete(
    ids: Annotated[list[str], Argument(help="The documents' ids.")],
    collection: options.Collection = "default",
    url: options.Url = None,
    as_json: options.Json = False,
    home: options.Home = None,
) -> None:
    """Delete documents."""
    from askline.client import GatewayClient
    from askline.output.terminal import describe_changes
    from askline.settings import load_settings
    from askline.stack.state import announcing_changes
    from services.indexer.stores import open_collection
    from services.indexer.writer import delete_documents
    from shared.contracts.collections import Changes

    settings = load_settings(home=home)
    stored = open_collection(settings, collection)
    if url:
        client = GatewayClient(url, settings.api_key)
        changes = sum((client.delete(collection, key) for key in dict.fromkeys(ids)), Changes())
    else:
        with announcing_changes(settings):
            changes = delete_documents(stored, ids)
    print(describe_changes(collection, changes, as_json))


def collections(
    fields: Annotated[bool, Option("--fields", help="Show the metadata to filter by.")] = False,
    url: options.Url = None,
    as_json: options.Json = False,
    home: options.Home = None,
) -> None:
    """List the collections, with their sizes."""
    from askline.client import GatewayClient
    from askline.output.plain_text import printable
    from askline.settings import load_settings
    from services.indexer.requests import list_collections

    settings = load_settings(home=home)
    found = (
        GatewayClient(url, settings.api_key).collections() if url else list_collections(settings)
    )
    if as_json:
        print(found.model_dump_json())
        return
    for each in found.collections:
        if each.error:
            print(printable(f"{each.name}: {each.error}"))
            continue
        counts = {"embedded": each.unembedded, "annotated": each.unannotated}
        waiting = "".join(f", {n:,} not {what} yet" for what, n in counts.items() if n)
        size = f"{counted(each.documents, 'document')}, {counted(each.passages, 'passage')}"
        print(f"{each.name}: {size}{waiting}")
        for field in each.fields if fields else ():
            values = ", ".join(json.dumps(value, ensure_ascii=False) for value in field.values)
            print(printable(f"  {field.name}: {values}{', …' * field.has_more}"))
    if not found.collections:
        print("There are no collections. Add documents with `askline ingest`.")


def reindex(
    collection: options.Collection = "default",
    vectors: options.Vectors = None,
    reannotate: Annotated[
        bool | None,
        Option(help="Parse unchanged passages again too. [default: only with ASKLINE_RULES]"),
    ] = None,
    home: options.Home = None,
) -> None:
    """Rebuild a collection's index from its stored documents, and make the vectors it lacks."""
    from askline.local.embedding import await_vectors
    from askline.settings import load_settings
    from askline.stack.state import announcing_changes, has_stack
    from services.indexer.stores import open_collection
    from services.indexer.writer import rebuild_index

    settings = load_settings(home=home)
    if reannotate is None:
        # The user's own rules may have changed since the passages were annotated.
        reannotate = settings.rules is not None
    with announcing_changes(settings):
        passages = rebuild_index(open_collection(settings, collection), reannotate)
    print(f"{collection}: {counted(passages, 'passage')} indexed.")
    if vectors == "now" or not (vectors or has_stack(settings)):
        await_vectors(settings, collection)
