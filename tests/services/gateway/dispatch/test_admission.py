from types import SimpleNamespace

from askline.settings import Settings
from services.gateway.dispatch.admission import Admission
from shared.plans.stages import STAGES


def room(oldest_seconds, timeout_ms):
    stages = {name: SimpleNamespace(replicas=1, oldest_seconds=0) for name in STAGES}
    stages[STAGES[0]].oldest_seconds = oldest_seconds
    admission = Admission(Settings())
    admission.learn(SimpleNamespace(seconds_per_question=0.05, stages=stages, in_flight=200))
    return admission.room(timeout_ms)


def test_room_follows_the_deadline_and_shrinks_when_queues_are_older_than_run_times_explain():
    assert [room(1, timeout_ms) for timeout_ms in (1, 30_000, 3_600_000)] == [7, 300, 10_000]
    assert room(25, 30_000) == 120
