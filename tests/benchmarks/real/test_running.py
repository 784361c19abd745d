import json

import pytest

from askline.settings import Settings
from benchmarks.data import Bench
from benchmarks.real.cases import cases
from benchmarks.real.command_line import CommandLine, read_result
from benchmarks.real.manuals import manuals
from benchmarks.real.run import Run
from benchmarks.real.suites import read_steps
from tests.results import answer, result


@pytest.fixture
def run(tmp_path, home):
    return Run(Bench(tmp_path, Settings(home=home), 2), CommandLine(home), every={"tatqa": 3})


def test_a_case_goes_through_the_command_line_and_its_verdicts_are_kept(run, write, home):
    write("cases/kiln/docs/kiln.txt", "The Harle kiln was built by Ann Reed in 1902.")
    row = {"question": "Who built the Harle kiln?", "answers": ["Ann Reed"]}
    file = write("cases/kiln/questions.jsonl", json.dumps(row))
    assert dict(cases(run, file.parents[1]))["together"]["right"] == 100
    saved = json.loads((home / "verdicts/cases/kiln.jsonl").read_text())
    assert (saved["question"], saved["verdict"]) == (row["question"], "right")
    assert saved["result"]["answers"][0]["evidence"][0]["document_id"] == "kiln.txt"


def test_another_checkout_is_run_with_telemetry_off(write, home, monkeypatch):
    monkeypatch.delenv("ORT_DISABLE_TELEMETRY", raising=False)
    write("old/askline/__init__.py", "")
    main = write(
        "old/askline/__main__.py",
        "import json, os\n"
        "flag = os.environ['ORT_DISABLE_TELEMETRY']\n"
        "print(json.dumps({'id': flag, 'question': '?', 'status': 'no_answer'}))",
    )
    askline = CommandLine(home, main.parents[1])
    assert [found.id for found in askline.ask("kilns", ["Who?"])] == ["1"]
    with pytest.raises(SystemExit, match="1 results for 2 questions"):
        askline.ask("kilns", ["Who?", "When?"])


def test_a_definition_without_a_form_counts_as_a_passage():
    defined = result(answer("A kiln is an oven."), kind="concept")
    old = defined.model_dump_json(exclude={"answers": {0: {"form"}}})
    assert read_result(old).answers[0].form == "passage"
    assert read_result(defined.model_dump_json()).answers[0].form == "span"


def test_a_set_can_have_its_own_step(run):
    assert read_steps(["tatqa=3", "2"]) == (2, {"tatqa": 3})
    assert run.sample("tatqa", list(range(7))) == [0, 3, 6]
    assert run.sample("emanual", list(range(7))) == [0, 2, 4, 6]


@pytest.mark.parametrize("value", ["0", "-1", "tatqa", "kilns=2"])
def test_a_bad_step_is_refused(value):
    with pytest.raises(ValueError):
        read_steps([value])


def test_missing_manuals_are_explained(run):
    with pytest.raises(SystemExit, match="dpkg -x"):
        list(manuals(run))
