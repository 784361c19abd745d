import pytest

from shared.whole_files import replacing, write_whole


def test_a_write_that_fails_leaves_the_old_file_and_nothing_else(tmp_path):
    write_whole(path := tmp_path / "keys.json", "old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("keys.json", "old")]


def test_a_private_file_is_private_even_after_a_crash_left_an_open_one(tmp_path):
    (tmp_path / "keys.json.partial").touch(0o644)
    write_whole(tmp_path / "keys.json", "secret", private=True)
    assert (tmp_path / "keys.json").stat().st_mode & 0o777 == 0o600
