"""`askline up`: every service as a process of its own, kept running."""

import logging
import signal
import time
from contextlib import ExitStack

import httpx

from askline.stack.children import ASKLINE, Child
from askline.stack.embedded import embedded_broker
from askline.stack.services import address_of, listen
from askline.stack.state import ProcessState, StackState, only_stack
from shared.errors import InputError, UnavailableError
from shared.logs import configure_logging
from shared.queues.broker import connect
from shared.routing import INDEXER, STAGES
from shared.settings import Settings

log = logging.getLogger(__name__)

MAX_REPLICAS = 64
BROKER_START_SECONDS = 10
GRACE_SECONDS = 6
TICK_SECONDS = 0.1


def parse_scale(choices: list[str]) -> dict[str, int]:
    replicas = dict.fromkeys(STAGES, 1)
    for choice in choices:
        stage, _, count = choice.partition("=")
        if stage not in STAGES:
            raise InputError(f"--scale {choice}: choose a stage from {', '.join(STAGES)}.")
        if not count.isdecimal() or not 1 <= int(count) <= MAX_REPLICAS:
            raise InputError(f"--scale {choice}: write {stage}=N, with N from 1 to {MAX_REPLICAS}.")
        replicas[stage] = int(count)
    return replicas


def run_stack(settings: Settings, replicas: dict[str, int]) -> None:
    configure_logging("up", settings.log_level)
    supervisor = _Supervisor(settings)
    with only_stack(settings.home), listen(settings) as listener, ExitStack() as shutdown:
        broker_url = settings.broker_url or supervisor.start_broker(shutdown)
        connect(broker_url).close()
        child_settings = settings.model_copy(update={"broker_url": broker_url})
        environment = child_settings.environment()
        names = [INDEXER, *(stage for stage, count in replicas.items() for _ in range(count))]
        supervisor.start([Child(n, [*ASKLINE, "worker", n], environment) for n in names], shutdown)
        # The port stays open here, so requests wait rather than fail while the gateway restarts.
        gateway = [*ASKLINE, "gateway", "--socket", str(listener.fileno())]
        supervisor.start([Child("gateway", gateway, environment, (listener.fileno(),))], shutdown)
        supervisor.watch(StackState(url=address_of(listener), broker_url=broker_url, processes=[]))


class _Supervisor:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._children: list[Child] = []
        self._stopping = False
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            # Under nohup, a hang-up stays ignored.
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
                signal.signal(number, self._stop)

    def start(self, children: list[Child], shutdown: ExitStack) -> None:
        """Groups stop in the reverse of the order in which they started."""
        shutdown.callback(Child.stop_all, children, GRACE_SECONDS)
        self._children += children
        for child in children:
            child.start()

    def start_broker(self, shutdown: ExitStack) -> str:
        broker = shutdown.enter_context(embedded_broker())
        self.start([Child("broker", broker.command, self._settings.environment())], shutdown)
        deadline = time.monotonic() + BROKER_START_SECONDS
        while True:
            try:
                connect(broker.url).close()
                return broker.url
            except UnavailableError:
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.02)

    def watch(self, state: StackState) -> None:
        ready = False
        while not self._stopping:
            for child in self._children:
                self._keep_running(child, ready)
            processes = [
                ProcessState(service=child.service, pid=child.process.pid)
                for child in self._children
                if child.process
            ]
            if processes != state.processes:
                state.processes = processes
                state.publish(self._settings.home)
            if not ready and (ready := _is_ready(state.url)):
                print(f"Askline is ready at {state.url}. Ctrl-C stops it.", flush=True)
            time.sleep(TICK_SECONDS)
        log.info("stopping")

    def _keep_running(self, child: Child, ready: bool) -> None:
        status = child.reap()
        if status == 2 and not ready:
            raise InputError(f"{child.service} could not start, for the reason above.")
        if status is not None:
            log.warning("%s ended with status %d; restarting it", child.service, status)
        if child.process is None and time.monotonic() >= child.start_at:
            child.start()

    def _stop(self, *_: object) -> None:
        self._stopping = True


def _is_ready(url: str) -> bool:
    try:
        # Plain HTTP: without `verify=False` each call would load the system's certificates.
        return httpx.get(f"{url}/readyz", timeout=1, trust_env=False, verify=False).is_success
    except httpx.TransportError:
        return False
