"""A job's record, on a real broker, with the test in the part of workers that die."""

import json

import pytest

from shared.contracts.job import Job
from shared.contracts.result import Question, Timing
from shared.observability.counters import Histogram, Tally
from shared.plans.routing import QUEUES, STAGES
from shared.queues.keys import PREFIX, queue_key, record_key
from shared.queues.queue_stats import survey
from shared.queues.records import Records
from shared.queues.scripts import Scripts

FIRST, SECOND = STAGES[:2]
TIMING = Timing(wait=1, run=2)


@pytest.fixture
def client(broker):
    return broker.connect()


def accept(client, **options):
    job = Job.accept(Question(question="Why?"), 60_000)
    given = {"owner": "", "deadline": job.deadline, "keep": 60, "room": 10**6, **options}
    assert Scripts(client)("accept", job.model_dump_json(), id=job.id, **given)[0] == "accepted"
    return job


def pop(client, stage=FIRST):
    message = client.rpop(queue_key(stage))
    assert not message or f'"routing_key":"{queue_key(stage)}"' in message
    return message and json.loads(json.loads(message)["body"])[0][0]


def sweep(client, leases_run_out=True):
    for last in (False, True):
        for job_id in client.zrange(f"{PREFIX}held", 0, -1) if last and leases_run_out else ():
            client.zadd(f"{PREFIX}held", {job_id: 0})
        redriven, _ = Scripts(client)("sweep", stages=QUEUES, wide=1, narrow=1)
    return redriven


def test_a_ticket_lost_before_or_after_it_was_redeemed_goes_back_to_the_front(client):
    records, (lost, waiting) = Records(client, FIRST), (accept(client), accept(client))
    assert sweep(client) == []
    ticket = pop(client)
    assert sweep(client, leases_run_out=False) == []
    assert (sweep(client), pop(client)) == ([lost.id], ticket)
    for tries in (1, 2, 3):
        assert records.begin(ticket).tries == tries
        assert (sweep(client), pop(client)) == ([lost.id], ticket)
    assert (pop(client), pop(client)) == (f"{waiting.id} 0", None)
    assert survey(client).counters[f"retries {FIRST}"] == 4


def test_two_workers_with_one_job_move_it_once_and_end_it_once(client):
    records, job = Records(client, FIRST), accept(client)
    ticket = pop(client)
    slow = records.begin(ticket)
    assert records.begin(ticket) is None
    sweep(client)
    for turn in (records.begin(pop(client)), slow):
        records.pass_on(turn, TIMING, job, SECOND)
    assert records.begin(ticket) is None
    last = Records(client, SECOND).begin(pop(client, SECOND))
    assert (last.tries, pop(client, SECOND)) == (1, None)
    records.end(last, TIMING, job)
    records.end(last, TIMING, job.warn("Too late."))
    standing = Scripts(client)("finish", "{}", id=job.id, code=504)
    assert json.loads(standing)["warnings"] == []
    seen = survey(client)
    assert (seen.in_flight, seen.counters["questions no_answer"], sweep(client)) == (0, 1, [])
    assert "questions failed" not in seen.counters


def test_the_cache_is_bounded_and_an_answer_is_filed_under_the_commit_that_gave_it(client):
    records = Records(client, FIRST)
    client.hset(f"{PREFIX}versions", "c", "new")
    cache = {"collection": "c", "glossary": "g", "cache_seconds": 60, "cache_entries": 2}
    for name, version in (("a", "new"), ("b", "new"), ("c", "old")):
        job = accept(client, fingerprint=name, timeout_ms=1000, **cache)
        records.end(records.begin(pop(client)), TIMING, job.but(versions=f"{version}:"))
    assert sorted(client.keys(f"{PREFIX}cache:*")) == [
        f"{PREFIX}cache:b:new:",
        f"{PREFIX}cache:c:old:",
    ]
    accept(client, fingerprint="c", timeout_ms=1000, **cache)
    assert 0 < client.ttl(record_key(job.id)) <= 60


def test_quantiles_are_interpolated_within_a_bucket():
    tally = Tally()
    for milliseconds in (60, 60, 70, 45_000):
        tally.observe("run", milliseconds)
    histogram = Histogram.read({name: tally.counts.count(name) for name in tally.counts}, "run")
    assert (histogram.quantile_ms(0.375), histogram.quantile_ms(0.95)) == (62.5, 30_000)
    assert Histogram.read({}, "run").quantile_ms(0.5) is None
