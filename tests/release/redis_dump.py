"""Redis's keys as JSON that does not age: on loading, every time moves up to the present."""

import json
import re
import time

# The moment at which every dump says it was taken. It is long past, so that a time which loading
# failed to move would break the tests at once, and not some weeks after recording.
DUMPED_AT = 1_500_000_000
DAY = 86_400
# Signs of life would lapse during any upgrade. They also name the machine's processes.
SHORTEST_LIFE_SECONDS = 60
_REPLICAS, _PROBE = ":replicas:", '"task":"askline.probe"'
# Unix time, in seconds or in microseconds.
_TIME = re.compile(r"(?<![\w.])(\d{10})(?=(\d{6})?\b)")


def dump(client):
    read = {
        "string": client.get,
        "hash": client.hgetall,
        "set": lambda key: sorted(client.smembers(key)),
        "list": lambda key: [item for item in client.lrange(key, 0, -1) if _PROBE not in item],
        "zset": lambda key: dict(client.zrange(key, 0, -1, withscores=True)),
    }
    keys = {}
    for key in client.scan_iter():
        kind, ttl = client.type(key), client.ttl(key)
        is_lasting = (ttl == -1 or ttl >= SHORTEST_LIFE_SECONDS) and _REPLICAS not in key
        if is_lasting and (value := read[kind](key)):
            keys[key] = {"type": kind, "ttl": ttl, "value": value}
    return _moved(keys, int(time.time()), DUMPED_AT)


def load(client, keys):
    write = {
        "string": client.set,
        "hash": lambda key, value: client.hset(key, mapping=value),
        "list": lambda key, value: client.rpush(key, *value),
        "set": lambda key, value: client.sadd(key, *value),
        "zset": client.zadd,
    }
    for key, entry in _moved(keys, DUMPED_AT, int(time.time())).items():
        write[entry["type"]](key, entry["value"])
        if entry["ttl"] > 0:
            client.expire(key, entry["ttl"])


def _moved(keys, then, now):
    """Times are in scores, in fields and in messages. Any number near `then` is taken for one."""

    def move(match):
        seconds = int(match[1])
        return str(seconds + now - then) if abs(seconds - then) < 30 * DAY else match[1]

    return json.loads(_TIME.sub(move, json.dumps(keys)))
