import csv
import json
import shutil
import tarfile

import pytest

from askline.question_files import read_questions
from askline.settings import Settings
from services.indexer.feedback.protocol import all_feedback
from services.indexer.feedback.stores import open_feedback
from tests.feedback import feedback, unanswered

CLOSED = "When did the mill close?"


@pytest.fixture
def store(askline, write, home):
    mill = write("mill.txt", "The mill closed in 1974. Edith Callow built it.")
    askline("ingest", mill, "--vectors", "later")
    return open_feedback(Settings(home=home))


def test_an_export_is_read_by_eval_and_train(askline, store, tmp_path):
    filters = {"filter": {"type": ["txt", "pdf"]}, "key_filter": {"type": ["txt", "md"]}}
    store.put(
        [
            feedback(CLOSED, "1974", True, **filters),
            feedback("Who built it?", "1974", False, "Edith Callow", topic="the mill"),
            feedback("Who won the cup?", None, True),
            feedback("Why did it close?", "1974", False),
            feedback("Of another collection?", "Yes", True, collection="other"),
        ]
    )
    for name in ("out.jsonl", "out.csv"):
        assert "Left out: 1" in askline("feedback", "export", "--output", tmp_path / name).stderr
        rows = read_questions(tmp_path / name, ("answers",))
        assert [(r.answers, r.document_ids, r.topic, r.filter) for r in rows] == [
            (["1974"], ["mill.txt"], None, {"type": ["txt"]}),
            (["Edith Callow"], [], "the mill", {}),
            ([], [], None, {}),
        ]
        rest = tmp_path / f"unlabelled-{name}"
        askline("feedback", "export", "--unlabelled", "--output", rest)
        assert "Why did it close?" in rest.read_text()
        assert "has no answers" in askline("eval", rest, status=2).stderr
    out = tmp_path / "out.jsonl"
    figures = json.loads(askline("eval", out, "--abstain", "--json").stdout)
    assert (figures["exact_match"], figures["declined_unanswerable"]) == (100, 100)
    # It counts only the questions whose answers it has found in the collection.
    refused = askline("train", "confidence", "--questions", out, "--out", tmp_path, status=2)
    assert "and there are 2." in refused.stderr
    assert "exists" in askline("feedback", "export", "--output", out, status=2).stderr


def test_users_text_stays_text(askline, store, tmp_path):
    question = '=HYPERLINK("x")\'); DROP TABLE feedback;\x1b[2J\x9b\u2028\x00?'
    store.put([feedback(question, "@given", False, "+1")])
    askline("feedback", "export", "--output", tmp_path / "out.csv")
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        (row,) = csv.DictReader(file)
    assert (row["question"][:3], row["answer"], row["given"]) == ("'=H", "'+1", "'@given")
    exported = askline("feedback", "export").stdout
    assert json.loads(exported)["question"] == question
    for shown in (
        exported,
        *(askline("feedback", "unanswered", *f).stdout for f in ([], ["--json"])),
    ):
        assert "DROP TABLE" in shown and shown.replace("\n", "").isprintable()


def test_a_command_goes_by_the_indexers_days_and_deletes_only_what_is_named(askline, store, home):
    store.keep_for(30)
    store.add_unanswered(unanswered(f"Asked {n} days ago?", days_ago=n) for n in (1, 20, 40))
    given = [feedback(CLOSED, "1974", True, days_ago=n) for n in (1, 2, 20)]
    store.put([*given, feedback(CLOSED, "1974", True, collection="other")])
    report = json.loads(askline("feedback", "unanswered", "--json").stdout)
    assert (report["kept_days"], report["total"]) == (30, 2)
    assert "Say what" in askline("feedback", "delete", status=2).stderr
    assert "no collection" in askline("feedback", "delete", "--all", "-c", "typo", status=2).stderr
    shutil.rmtree(home / "collections/default")
    for flags, deleted in (
        (["--older-than", 10, "--only", "unanswered"], "1 unanswered"),
        (["--job", given[0].job], "1 feedback, 0 unanswered"),
        (["--all"], "2 feedback, 1 unanswered"),
    ):
        assert askline("feedback", "delete", *flags).stdout == f"default: deleted {deleted}.\n"
    assert len(list(all_feedback(store, "other"))) == 1


def test_a_restore_adds_the_backups_feedback_and_keeps_what_is_newer(askline, store, tmp_path):
    first, second = (feedback(CLOSED, "1974", True, days_ago=n) for n in (2, 1))
    store.put([first, second])
    store.keep_for(30)
    store.add_unanswered([unanswered("Any zebras?")])
    askline("backup", backup := tmp_path / "all.tar")
    assert b"zebras" not in backup.read_bytes()
    askline("restore", backup, "--home", tmp_path / "new")
    restored = open_feedback(Settings(home=tmp_path / "new"))
    assert list(all_feedback(restored, "default")) == [first, second]

    askline("feedback", "delete", "--job", first.job)
    store.put([changed := feedback(CLOSED, "1974", False, job=second.job)])
    (damaged := tmp_path / "bad.tar").write_bytes(backup.read_bytes().replace(b'"said"', b'"sa1d"'))
    assert tarfile.is_tarfile(damaged)
    assert "feedback of 'default'" in askline("restore", damaged, "--replace", status=2).stderr
    askline("restore", backup, "--replace")
    assert list(all_feedback(store, "default")) == [changed, first]
