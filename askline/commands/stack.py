"""askline up, scale, status, worker, gateway and demo"""

import json
from typing import Annotated

from typer import Argument, Option

from askline.commands import options


def up(
    port: options.Port = None,
    host: options.Host = None,
    scale: Annotated[
        list[str] | None, Option(metavar="STAGE=N", help="Run N replicas of a stage. Repeatable.")
    ] = None,
    autoscale: Annotated[
        bool, Option("--autoscale", help="Add and remove replicas by each queue's wait.")
    ] = False,
    allow_anonymous: options.Anonymous = None,
    broker_url: options.BrokerUrl = None,
    home: options.Home = None,
) -> None:
    """Run the broker, gateway, indexer and every stage until Ctrl-C, restarting any that dies."""
    from askline.settings import load_settings
    from askline.stack.scaling import parse_scale
    from askline.stack.supervisor import run_stack

    settings = load_settings(
        home=home, port=port, host=host, broker_url=broker_url, allow_anonymous=allow_anonymous
    )
    run_stack(settings, parse_scale(scale or []), autoscale)


def scale(
    choices: Annotated[list[str], Argument(metavar="STAGE=N...")], home: options.Home = None
) -> None:
    """Change a stage's replicas on the running stack. Those that go finish their job first."""
    import time

    from askline.output.counts import counted
    from askline.settings import load_settings
    from askline.stack import scaling
    from askline.stack.state import running_stack
    from shared.contracts.errors import UnavailableError

    folder, replicas = load_settings(home=home).home, scaling.parse_scale(choices)
    if running_stack(folder):
        scaling.request_scale(folder, replicas)
    while (stack := running_stack(folder)) and scaling.is_requested(folder):
        time.sleep(0.05)
    if not stack:
        raise UnavailableError(
            f"No stack is running on {folder}. Start one with `askline up`; "
            "containers are scaled by what runs them."
        )
    time.sleep(0.3)  # For `askline status` to list the new processes.
    for stage, count in replicas.items():
        print(f"{stage}: {counted(count, 'replica')}")


def status(
    as_json: options.Json = False, broker_url: options.BrokerUrl = None, home: options.Home = None
) -> None:
    """Show each stage's replicas, backlog, times and load, and name the bottleneck."""
    from askline.settings import load_settings
    from askline.stack.state import find_cells, running_stack
    from askline.stack.status import status_json, status_text
    from shared.queues.backlog import waiting_for
    from shared.queues.broker import connect_cells
    from shared.queues.queue_stats import survey_cells

    settings = load_settings(home=home, broker_url=broker_url)
    brokers = find_cells(settings)
    clients = connect_cells(brokers)
    unembedded: dict[str, int] = {}
    unannotated: dict[str, int] = {}
    # The cells share their collections, so what they report overlaps.
    for client in clients.values():
        unembedded |= waiting_for(client, "vector")
        unannotated |= waiting_for(client, "annotation")
    seen = survey_cells({name: clients.get(name) for name in brokers})
    facts = running_stack(settings.home), seen, unembedded, unannotated
    print(json.dumps(status_json(*facts)) if as_json else status_text(*facts))


def worker(
    stage: Annotated[str, Argument(help="A stage's name, or indexer.")],
    processes: Annotated[int, Option(min=1, help="Jobs at a time; use a core for each.")] = 1,
    follow: Annotated[
        bool | None,
        Option("--follow", help="collection_retrieval: copy the index from the indexer."),
    ] = None,
    metrics_port: Annotated[int | None, Option(help="Serve /healthz and /metrics here.")] = None,
    broker_url: options.BrokerUrl = None,
    home: options.Home = None,
) -> None:
    """Run one stage, or the indexer, against a Redis."""
    from askline.settings import load_settings
    from askline.stack.single_worker import run_worker

    settings = load_settings(
        home=home, broker_url=broker_url, follow=follow, metrics_port=metrics_port
    )
    run_worker(stage, settings, processes)


def gateway(
    port: options.Port = None,
    host: options.Host = None,
    allow_anonymous: options.Anonymous = None,
    broker_url: options.BrokerUrl = None,
    home: options.Home = None,
    socket: Annotated[int | None, Option(hidden=True)] = None,
) -> None:
    """Run the gateway against a Redis."""
    from askline.settings import load_settings
    from askline.stack.single_gateway import run_gateway

    settings = load_settings(
        home=home, port=port, host=host, broker_url=broker_url, allow_anonymous=allow_anonymous
    )
    run_gateway(settings, socket)


def demo() -> None:
    """Start a temporary stack, load WordNet and sample documents, ask questions, and stop."""
    from askline.demo import run_demo
    from askline.settings import load_settings

    run_demo(load_settings(log_level="warning"))
