import pytest

from shared.contracts.errors import InputError
from shared.queues.broker import Broker
from shared.queues.settings import BrokerSettings


@pytest.mark.parametrize("password", ["a[secret]b", "a[secret", "secret/a", "secret;a"])
def test_a_password_that_is_not_percent_encoded_is_explained_and_not_quoted(password):
    with pytest.raises(InputError, match="Percent-encode") as raised:
        Broker(f"redis://:{password}@localhost:6379/0", BrokerSettings())
    assert "secret" not in str(raised.value)
