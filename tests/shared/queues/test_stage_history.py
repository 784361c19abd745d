"""The stages' history, on a real broker. Time passes by moving the last record's time back."""

import time

import pytest

from shared.observability.counters import Tally
from shared.observability.history import history_of
from shared.plans.stages import QUEUES, STAGES
from shared.queues.keys import PREFIX, queued_key
from shared.queues.queue_stats import survey
from shared.queues.scripts import Scripts
from shared.queues.stage_history import (
    HISTORY_PREFIX,
    KEEP_SECONDS,
    STEP_SECONDS,
    read_history,
    record_history,
)

STAGE, OTHER = STAGES[:2]
LAST = f"{HISTORY_PREFIX}last"


@pytest.fixture
def client(broker):
    client = broker.connect()
    # Each test's records are to fall in one step.
    if (left := -time.time() % STEP_SECONDS) < 1.5:
        time.sleep(left)
    return client


def finish(client, jobs, milliseconds=20):
    tally = Tally()
    tally.observe(f"run {STAGE}", milliseconds)
    client.hincrby(f"{PREFIX}metrics", tally.counts[0], jobs)
    client.hincrbyfloat(f"{PREFIX}metrics", f"run {STAGE} sum", jobs * milliseconds / 1000)


def record(client, after=0):
    """As a gateway that has only just started would."""
    if after:
        client.hset(LAST, "at", time.time() - after)
    record_history(Scripts(client), survey(client))


def newest(client, stage=STAGE):
    found = read_history(client).stages[stage]
    return found.per_second[-1], found.p95_ms[-1], found.backlog[-1]


def about(per_second):
    return pytest.approx(per_second, rel=0.15)


def test_a_step_has_its_own_rate_and_p95_and_its_largest_backlog(client):
    finish(client, 1000, milliseconds=4000)
    record(client)
    client.zadd(queued_key(STAGE), {"a": 1, "b": 2, "c": 3})
    finish(client, 30)
    record(client, after=4)
    client.zrem(queued_key(STAGE), "a", "b")
    finish(client, 10)
    record(client, after=4)
    assert newest(client) == (about(5), 24.5, 3)
    assert newest(client, OTHER) == (0, None, 0)


def test_several_gateways_count_each_job_and_each_second_once(client):
    record(client)
    for _ in range(2):
        finish(client, 8)
        record(client, after=4)
        record(client)
        record(client)
    assert newest(client)[0] == about(2)


def test_counters_that_were_reset_count_from_zero(client):
    finish(client, 500)
    finish(client, 4, milliseconds=200)
    record(client)
    client.delete(f"{PREFIX}metrics")
    finish(client, 4)
    finish(client, 4, milliseconds=200)
    record(client, after=4)
    finish(client, 8)
    record(client, after=4)
    assert newest(client)[0] == about(2)


@pytest.mark.parametrize("away", [600, -600], ids=["no gateway ran", "the clock was set back"])
def test_time_that_was_not_measured_is_a_gap_and_its_work_makes_no_spike(client, away):
    record(client)
    finish(client, 5000)
    record(client, after=away)
    assert newest(client) == (None, None, None)
    finish(client, 6)
    record(client, after=6)
    assert read_history(client).stages[STAGE].per_second == [None] * 239 + [about(1)]


def test_it_covers_an_hour_up_to_now_and_every_key_expires(client):
    record(client)
    finish(client, 6)
    record(client, after=6)
    history = read_history(client)
    assert list(history.stages) == list(QUEUES)
    assert 0 <= history.start + KEEP_SECONDS - time.time() <= STEP_SECONDS
    lives = [client.ttl(key) for key in client.keys(f"{HISTORY_PREFIX}*")]
    assert lives == [pytest.approx(KEEP_SECONDS, abs=5)] * 2


def test_a_full_broker_leaves_a_gap_and_no_error(client):
    record(client)
    client.hset(LAST, "at", time.time() - 6)
    seen = survey(client)
    client.config_set("maxmemory", 1)
    record_history(Scripts(client), seen)
    client.config_set("maxmemory", 0)
    assert newest(client) == (None, None, None)


def test_a_step_too_short_to_give_a_rate_has_none():
    steps = [{"seconds": seconds, f"run {STAGE} 0.01": 3} for seconds in (15, 1)]
    assert history_of(steps, 0, 15).stages[STAGE].per_second == [0.2, None]
