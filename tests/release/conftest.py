import pytest

from tests.release.program import Program
from tests.release.recording import HERE, recordings


@pytest.fixture(scope="package", params=recordings(), ids=lambda found: found.folder.name)
def release(request):
    return request.param


@pytest.fixture(scope="package")
def today():
    return Program(HERE.parents[1])


@pytest.fixture(scope="package")
def upgraded(release, today, tmp_path_factory):
    """Today's stack on what the release left. Tests must not change its recorded documents."""
    with release.stack(today, tmp_path_factory.mktemp("upgraded")) as stack:
        yield stack
