from types import SimpleNamespace

import pytest

from askline.stack.scaling import IDLE_SECONDS, SETTLE_SECONDS, Autoscaler, parse_scale
from shared.contracts.errors import InputError


def seen(wait_ms, utilisation):
    return SimpleNamespace(
        wait_p50_ms=wait_ms, oldest_seconds=0, backlog=wait_ms // 100, utilisation=utilisation
    )


def replicas_over_time(stage, loads, running=1, least=1):
    scaler, history = Autoscaler(cores=2), []
    for now, load in loads:
        history.append(running := scaler.wanted(stage, running, least, load, now))
    return history


def test_a_busy_stage_grows_a_replica_at_a_time_up_to_the_cores():
    loads = [(now, seen(900, 1.0)) for now in (0, 2, SETTLE_SECONDS, 2 * SETTLE_SECONDS)]
    assert replicas_over_time("answer_assembly", loads) == [2, 2, 2, 2]
    assert replicas_over_time("web_retrieval", loads) == [2, 2, 3, 4]


def test_a_wait_behind_a_worker_that_is_restarting_adds_nothing():
    assert replicas_over_time("answer_assembly", [(0, seen(900, 0.0))]) == [1]


def test_a_replica_goes_only_after_a_spell_in_which_the_rest_would_have_done():
    times = [0, IDLE_SECONDS + 1, 2 * IDLE_SECONDS + 2, 3 * IDLE_SECONDS + 3]
    for utilisation, expected in ((0.6, [4, 4, 4, 4]), (0.1, [4, 3, 2, 2])):
        loads = [(now, seen(1, utilisation)) for now in times]
        assert replicas_over_time("web_retrieval", loads, running=4, least=2) == expected


@pytest.mark.parametrize(
    "count", ["", "0", "65", "0000000019999", pytest.param("9" * 5000, id="long")]
)
def test_a_number_of_replicas_out_of_range_is_refused(count):
    with pytest.raises(InputError, match="from 1 to 64"):
        parse_scale([f"answer_assembly={count}"])
