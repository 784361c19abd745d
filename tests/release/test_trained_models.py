"""Models that a release trained still load, and still decide the output.

The recorder has checked that each probe gives something else without its model.
"""

from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.release.model_probes import PROBES, like


@pytest.fixture(scope="module")
def runs(release, today, tmp_path_factory):
    """Two at a time, as each spends its seconds starting up."""
    folder = release.unpack("models", tmp_path_factory.mktemp("models"))
    with ThreadPoolExecutor(2) as pool:
        yield {n: pool.submit(PROBES[n].run, today, folder) for n in release.read("models.json")}


@pytest.mark.parametrize("model", PROBES)
def test_a_trained_model_does_what_it_did(release, runs, model):
    recorded = release.read("models.json")
    if model not in recorded:
        pytest.skip("This release could not train one.")
    assert runs[model].result() == like(recorded[model])
