"""askline keys"""

import json
import sys
from typing import Annotated

from typer import Argument, Option, Typer

from askline.commands import options

app = Typer(
    help="Make, list and revoke the gateway's API keys.",
    no_args_is_help=True,
    rich_markup_mode=None,
)

Name = Annotated[str, Argument(help="Who or what the key is for.")]


@app.command()
@app.command("create", hidden=True)
def add(
    name: Name,
    scope: Annotated[
        list[str] | None, Option(help="ask or ingest. Repeatable. [default: ask]")
    ] = None,
    collection: options.Collections = None,
    rate_limit: Annotated[
        float | None, Option(help="Requests a second, over all gateways.")
    ] = None,
    filter: options.Filter = None,
    home: options.Home = None,
) -> None:
    """Print a new key, once. From then on the gateway asks everyone for a key."""
    from askline.settings import load_settings
    from services.gateway.access import keyring
    from services.gateway.access.key_stores import key_stores
    from shared.contracts.errors import InputError, checked
    from shared.contracts.filters import parse_filter
    from shared.settings import split_list

    secret, (store, *others) = keyring.new_secret(), key_stores(load_settings(home=home))
    fields = {
        "name": name,
        "digest": keyring.digest_of(secret),
        "scopes": split_list(",".join(scope or ["ask"])),
        "collections": split_list(",".join(collection or [])),
        "rate_limit": rate_limit,
        "filter": parse_filter(filter or ()),
    }
    if filter and not fields["filter"]:
        raise InputError("--filter is empty, and the key would see every document. Leave it out.")
    key = checked(keyring.Key, fields)
    elsewhere = [each for other in others for each in other.read()]
    with store.editing() as keys:
        if any(other.name == name for other in keys + elsewhere):
            raise InputError(f"There is a key named {name!r}. Revoke it, or choose another name.")
        keys.append(key)
    print(secret)
    print(f"Keep it safe: {store.place} holds only its digest.", file=sys.stderr)


@app.command("list")
def show(as_json: options.Json = False, home: options.Home = None) -> None:
    """List the keys, without their secrets."""
    from askline.settings import load_settings
    from services.gateway.access.key_stores import key_stores

    keys = [key for store in key_stores(load_settings(home=home)) for key in store.read()]
    if as_json:
        print(json.dumps({"keys": [key.model_dump(exclude={"digest"}) for key in keys]}))
        return
    for key in keys:
        rate = f"; {key.rate_limit:g} a second" if key.rate_limit else ""
        places = ", ".join(key.collections) or "all collections"
        only = f"; only {json.dumps(key.filter)}" if key.filter else ""
        print(f"{key.name}: {' and '.join(key.scopes)}; {places}{only}{rate}")
    if not keys:
        print("There are no keys.")


@app.command()
def revoke(name: Name, home: options.Home = None) -> None:
    """Remove a key. Running gateways refuse it within a second."""
    from askline.settings import load_settings
    from services.gateway.access.key_stores import key_stores
    from shared.contracts.errors import InputError

    stores = key_stores(load_settings(home=home))
    if not (holding := [each for each in stores if name in (key.name for key in each.read())]):
        raise InputError(f"There is no key named {name!r}. See `askline keys list`.")
    for store in holding:
        with store.editing() as keys:
            keys[:] = [key for key in keys if key.name != name]
    print(f"{name} is revoked.")
