"""The scripts in `lua/`. Each changes a job's record and its queue in one atomic step."""

import json
from pathlib import Path
from typing import Any

import redis
import redis.asyncio

from shared.plans.routing import STAGES
from shared.queues.keys import PREFIX

_FOLDER = Path(__file__).parent / "lua"


class Scripts:
    """Calling it runs a script by name; with an asyncio client the result is awaited."""

    def __init__(self, client: redis.Redis | redis.asyncio.Redis) -> None:
        self._client = client
        self._registered: dict[str, Any] = {}

    def __call__(self, script: str, /, *messages: str, **options: object) -> Any:
        if script not in self._registered:
            constants = f"local P, FIRST_STAGE = '{PREFIX}', '{STAGES[0]}'\n"
            parts = ((_FOLDER / f"{part}.lua").read_text() for part in ("common", script))
            self._registered[script] = self._client.register_script(constants + "".join(parts))
        given = {name: value for name, value in options.items() if value is not None}
        return self._registered[script](args=[json.dumps(given), *messages])
