"""askline jobs"""

import json
from typing import Annotated

from typer import Argument, Context, Option, Typer

from askline.commands import options

app = Typer(rich_markup_mode=None)

Ids = Annotated[list[str] | None, Argument(help="The jobs' ids.")]
All = Annotated[bool, Option("--all", help="Every kept job.")]


@app.callback(invoke_without_command=True)
def jobs(
    context: Context,
    as_json: options.Json = False,
    broker_url: options.BrokerUrl = None,
    home: options.Home = None,
) -> None:
    """List, retry or discard the jobs that killed their workers or broke a stage."""
    if context.invoked_subcommand is None:
        show(as_json, broker_url, home)
    else:
        # Without this, `jobs --home DIR discard --all` would act on the default data folder.
        given = {"as_json": as_json, "broker_url": broker_url, "home": home}
        context.default_map = {context.invoked_subcommand: given}


@app.command("list")
def show(
    as_json: options.Json = False, broker_url: options.BrokerUrl = None, home: options.Home = None
) -> None:
    """List the jobs that killed their workers or broke a stage, oldest first."""
    from askline.output.plain_text import printable
    from askline.settings import load_settings
    from askline.stack.state import find_cells
    from shared.queues.broker import connect_cells
    from shared.queues.failed_jobs import failed_jobs

    clients = connect_cells(find_cells(load_settings(home=home, broker_url=broker_url))).values()
    kept = sorted((job for c in clients for job in failed_jobs(c)), key=lambda job: job.failed_at)
    if as_json:
        print(json.dumps({"jobs": [job.model_dump(mode="json") for job in kept]}))
        return
    for job in kept:
        print(f"{job.id}  {job.failed_at:%Y-%m-%d %H:%M:%S} UTC  {job.stage}")
        print(f"  {printable(job.request.question)}\n  {printable(job.detail)}")
    if not kept:
        print("No failed jobs are kept.")


@app.command()
def retry(
    ids: Ids = None,
    every: All = False,
    broker_url: options.BrokerUrl = None,
    home: options.Home = None,
) -> None:
    """Run failed jobs again. Each gets a new id, which the key that first asked can read."""
    _settle(ids, every, broker_url, home, again=True)


@app.command()
def discard(
    ids: Ids = None,
    every: All = False,
    broker_url: options.BrokerUrl = None,
    home: options.Home = None,
) -> None:
    """Take failed jobs off the list."""
    _settle(ids, every, broker_url, home, again=False)


def _settle(ids: Ids, every: bool, broker_url: str | None, home: options.Home, again: bool) -> None:
    from askline.settings import load_settings
    from askline.stack.state import find_cells
    from shared.contracts.errors import InputError
    from shared.queues import failed_jobs
    from shared.queues.broker import connect_cells

    if bool(ids) == every:
        raise InputError("Give either the jobs' ids or --all.")
    settings = load_settings(home=home, broker_url=broker_url)
    clients = list(connect_cells(find_cells(settings)).values())
    kept = {job.id: client for client in clients for job in failed_jobs.failed_jobs(client)}
    chosen = ids or list(kept)
    if not chosen:
        print("No failed jobs are kept.")
    for job_id in chosen:
        client = kept.get(job_id, clients[0])
        if again:
            print(f"{job_id} is asked again as {failed_jobs.retry(client, job_id, settings)}")
        else:
            failed_jobs.discard(client, job_id, settings)
            print(f"{job_id} is discarded")
