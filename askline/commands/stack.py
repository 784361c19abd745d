"""askline up, status, worker, gateway and demo"""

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
    broker_url: options.BrokerUrl = None,
    home: options.Home = None,
) -> None:
    """Run the broker, gateway, indexer and every stage until Ctrl-C, restarting any that dies."""
    from askline.stack.supervisor import parse_scale, run_stack
    from shared.settings import load_settings

    settings = load_settings(home=home, port=port, host=host, broker_url=broker_url)
    run_stack(settings, parse_scale(scale or []))


def status(
    as_json: options.Json = False, broker_url: options.BrokerUrl = None, home: options.Home = None
) -> None:
    """Show the running stack's processes and queue depths."""
    from askline.stack.state import find_broker, running_stack
    from shared.queues.backlog import unannotated
    from shared.queues.broker import connect
    from shared.queues.metrics import queue_states
    from shared.settings import load_settings

    settings = load_settings(home=home, broker_url=broker_url)
    stack = running_stack(settings.home)
    client = connect(find_broker(settings))
    queues, waiting = queue_states(client), unannotated(client)
    processes = stack.processes if stack else []
    if as_json:
        report = {
            "url": stack.url if stack else None,
            "ready": all(queue.consuming for queue in queues.values()),
            "processes": [process.model_dump() for process in processes],
            "queues": {name: queue.depth for name, queue in queues.items()},
            "unannotated": waiting,
        }
        print(json.dumps(report))
        return
    print(f"{'SERVICE':24}{'QUEUED':>7}  {'CONSUMING':11}PROCESSES")
    for name in dict.fromkeys([*(process.service for process in processes), *queues]):
        queue = queues.get(name)
        depth, consuming = (queue.depth, "yes" if queue.consuming else "NO") if queue else ("", "")
        pids = " ".join(str(process.pid) for process in processes if process.service == name)
        print(f"{name:24}{depth:>7}  {consuming:11}{pids}")
    print()
    for collection, count in waiting.items():
        if count:
            print(f"Annotating {collection}: {count:,} passages to go.")
    if stack:
        print(f"Gateway: {stack.url}")


def worker(
    stage: Annotated[str, Argument(help="A stage's name, or indexer.")],
    processes: Annotated[int, Option(min=1, help="Jobs at a time; use a core for each.")] = 1,
    broker_url: options.BrokerUrl = None,
    home: options.Home = None,
) -> None:
    """Run one stage, or the indexer, against a Redis."""
    from askline.stack.services import run_worker
    from shared.settings import load_settings

    run_worker(stage, load_settings(home=home, broker_url=broker_url), processes)


def gateway(
    port: options.Port = None,
    host: options.Host = None,
    broker_url: options.BrokerUrl = None,
    home: options.Home = None,
    socket: Annotated[int | None, Option(hidden=True)] = None,
) -> None:
    """Run the gateway against a Redis."""
    from askline.stack.services import run_gateway
    from shared.settings import load_settings

    run_gateway(load_settings(home=home, port=port, host=host, broker_url=broker_url), socket)


def demo() -> None:
    """Start a temporary stack, load WordNet and sample documents, ask questions, and stop."""
    from askline.demo import run_demo
    from shared.settings import load_settings

    run_demo(load_settings(log_level="warning"))
