import pytest


@pytest.mark.parametrize("command", [["list"], ["discard", "--all"]])
def test_a_flag_before_the_subcommand_chooses_the_stack(askline, tmp_path, command):
    first, second = tmp_path / "first", tmp_path / "second"
    assert str(first) in askline("jobs", "--home", first, *command, status=2).stderr
    overruled = askline("jobs", "--home", first, *command, "--home", second, status=2)
    assert str(second) in overruled.stderr
