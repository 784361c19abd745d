"""askline ingest"""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Exit, Option

from askline.commands import options
from services.indexer.formats.files import ReadOptions


@options.reads_files("text", "id", "title", "url")
def ingest(
    read_options: ReadOptions,
    paths: Annotated[
        list[str] | None,
        Argument(help="Folders, sites' addresses, or files: PDF, Word, HTML, tables and more."),
    ] = None,
    collection: options.Collection = "default",
    metadata: Annotated[
        list[str] | None,
        Option(metavar="NAME=VALUE", help="Metadata for every document, or JSON. Repeatable."),
    ] = None,
    prune: Annotated[
        bool, Option("--prune", help="Delete what came from these paths and is no longer there.")
    ] = False,
    max_pages: Annotated[
        int, Option(min=1, help="The most pages and linked files to read from each site.")
    ] = 1000,
    prefix_ids: Annotated[
        bool, Option("--prefix-ids", help="Start each row's id with its file's id and #.")
    ] = False,
    starter: Annotated[bool, Option("--starter", help="Load WordNet as the glossary.")] = False,
    wordnet: options.WordNet = None,
    vectors: options.Vectors = None,
    annotate: Annotated[
        Literal["later", "now"],
        Option(help="Leave parsing to the stack's workers, or wait for it, on all cores."),
    ] = "later",
    url: options.Url = None,
    as_json: options.Json = False,
    home: options.Home = None,
) -> None:
    """Add or replace documents. A file that cannot be read is reported, and the rest go in."""
    from askline.client import GatewayClient
    from askline.local.embedding import await_vectors
    from askline.local.folders import list_files
    from askline.local.ingestion import DataFolder, Ingestion, ingest_documents
    from askline.local.sites.addresses import is_address, origin_of, start_address
    from askline.output import terminal
    from askline.output.counts import counted
    from askline.output.progress import with_progress
    from askline.settings import load_settings
    from askline.stack.state import announcing_changes, has_stack
    from services.indexer.starter_glossary import glossary_documents
    from shared.contracts.collections import GLOSSARY
    from shared.contracts.errors import InputError
    from shared.contracts.metadata import parse_metadata
    from shared.language.wordnet import WordNet
    from shared.search.names import require_valid_name

    if not paths and not starter:
        raise InputError("Name the files or the site to ingest, or give --starter.")
    read_options = replace(read_options, metadata=parse_metadata(metadata or ()))
    settings = load_settings(home=home, wordnet=wordnet)
    require_valid_name(collection)
    sites = {origin_of(site): site for site in map(start_address, filter(is_address, paths or []))}
    listed = (list_files(Path(path), settings.home) for path in paths or [] if not is_address(path))
    listings = {listing.origin: listing for listing in listed}
    entries = glossary_documents(WordNet(settings.wordnet)) if starter else []
    client = GatewayClient(url, settings.api_key) if url else None
    destination, has_failed = client or DataFolder(settings), False
    is_empty = True
    with announcing_changes(settings):
        if paths:
            run = Ingestion(destination, collection, read_options, prefix_ids, prune)
            try:
                run.add_files(list(listings.values()))
                for site in sites.values():
                    from askline.local.sites.site_ingestion import ingest_site

                    ingest_site(run, site, settings, max_pages, url)
                print(terminal.describe_changes(collection, run.report, as_json), flush=True)
            finally:
                for line in terminal.describe_files(run.report.files):
                    terminal.tell(line)
            files = run.report.files
            is_empty = not any(file.documents and file.status != "failed" for file in files)
            has_failed = any(file.status == "failed" for file in files)
            if is_empty and not has_failed and (run.lacks_collection or not prune):
                raise InputError(
                    "There was nothing to ingest. docs/reference/file-types.md lists the types."
                )
        if starter:
            shown = with_progress(entries, "Indexing the glossary", len(entries))
            changes = ingest_documents(shown, destination, GLOSSARY)
            print(terminal.describe_changes(GLOSSARY, changes, as_json))
    out = sys.stderr if as_json else None
    if not is_empty and (vectors == "now" or not (vectors or client or has_stack(settings))):
        count = await_vectors(settings, collection, client)
        if vectors:
            print(f"{collection}: {counted(count, 'passage')} embedded.", file=out)
    if not is_empty and annotate == "now":
        from askline.local import annotating

        count = (
            annotating.wait_for_annotation(client, collection)
            if client
            else annotating.annotate_collection(settings, collection)
        )
        print(f"{collection}: {counted(count, 'passage')} annotated.", file=out)
    if has_failed:
        raise Exit(2)
