import pytest

from shared.contracts.errors import InputError
from shared.learning.model_files import ModelFile

GZIP_HEADER_BYTES = 10


def test_a_damaged_gzipped_model_is_named_in_the_error(tmp_path):
    path = tmp_path / "model.json.gz"
    ModelFile().save(path)
    path.write_bytes(path.read_bytes()[:GZIP_HEADER_BYTES] + b"\xff" * 20)
    with pytest.raises(InputError, match=r"Cannot read the model .*model\.json\.gz"):
        ModelFile.load(path)
