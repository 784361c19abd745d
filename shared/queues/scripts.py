"""The scripts in `lua/`. Each changes a job's record and its queue in one atomic step."""

import json
from functools import cache
from pathlib import Path
from typing import Any

import redis
import redis.asyncio

from shared.contracts.errors import AsklineError, TimedOutError
from shared.plans.side_queues import SIDE_QUEUES
from shared.plans.stages import QUEUES, STAGES
from shared.queues.keys import FOR_LUA

_FOLDER = Path(__file__).parent / "lua"


class Scripts:
    """Calling it runs a script by name; with an asyncio client the result is awaited."""

    def __init__(self, client: redis.Redis | redis.asyncio.Redis) -> None:
        self._client = client
        self._registered: dict[str, Any] = {}

    def __call__(self, script: str, /, *messages: str, **options: object) -> Any:
        if script not in self._registered:
            self._registered[script] = self._client.register_script(_source(script))
        given = {name: value for name, value in options.items() if value is not None}
        return self._registered[script](args=[json.dumps(given), *messages])


@cache
def _source(script: str) -> str:
    constants = FOR_LUA | {"TIMED_OUT": TimedOutError.status, "OWN_FAULT": AsklineError.status}
    lines = [f"local {name} = {value!r}" for name, value in constants.items()]
    for name, queues in (("STAGES", STAGES), ("QUEUES", QUEUES), ("SIDE_QUEUES", SIDE_QUEUES)):
        lines.append(f"local {name} = {{{', '.join(map(repr, queues))}}}")
    return "\n".join(lines + [(_FOLDER / f"{part}.lua").read_text() for part in ("common", script)])
