"""askline backup and restore"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from askline.commands import options

Archive = Annotated[Path, Argument(help="A .tar or .tar.gz file.")]


def backup(
    file: Archive, collection: options.Collections = None, home: options.Home = None
) -> None:
    """Write collections, with their indexes and feedback, to one file. The stack may be running."""
    from askline.settings import load_settings
    from services.indexer.backups import back_up
    from shared.contracts.errors import InputError
    from shared.search.stores import open_store

    settings = load_settings(home=home)
    if not (names := list(dict.fromkeys(collection or open_store(settings).names()))):
        raise InputError(f"{settings.place} has no collections.")
    back_up(settings, names, file)
    print(f"Backed up {', '.join(names)} to {file} ({file.stat().st_size / 1e6:,.1f} MB).")


def restore(
    file: Archive,
    collection: options.Collections = None,
    replace: Annotated[bool, Option("--replace", help="Overwrite collections that exist.")] = False,
    home: options.Home = None,
) -> None:
    """Bring collections back from a backup. The stack may be running."""
    from askline.settings import load_settings
    from askline.stack.state import announcing_changes
    from services.indexer import backups

    settings = load_settings(home=home)
    with announcing_changes(settings):
        names = backups.restore(settings, file, list(dict.fromkeys(collection or [])), replace)
    print(f"Restored {', '.join(names)}.")
