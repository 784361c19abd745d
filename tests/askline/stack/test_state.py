import pytest

from askline.settings import load_settings
from askline.stack.state import find_cells
from shared.contracts.errors import InputError, UnavailableError


@pytest.mark.parametrize(
    ("setting", "prefix", "named"),
    [("broker_url", "", "ASKLINE_BROKER_URL"), ("cells", "east=", r"ASKLINE_CELLS \(cell east\)")],
)
def test_a_brokers_error_names_the_setting_that_holds_its_url(tmp_path, setting, prefix, named):
    def connect(url):
        [broker] = find_cells(load_settings(home=tmp_path, **{setting: prefix + url})).values()
        broker.connect()

    with pytest.raises(InputError, match=f"^{named} is not a Redis URL"):
        connect("redis://:a[b@localhost:6379/0")
    with pytest.raises(UnavailableError, match=f"or correct {named}"):
        connect(f"unix://{tmp_path}/absent")
