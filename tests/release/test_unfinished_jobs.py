"""What a release left unfinished in Redis is finished after the upgrade.

Only outcomes are held: a later version may well start an old job again from its first stage.
"""

import pytest

from tests.release.recording import citation, without_additions


@pytest.fixture
def before(release):
    """What the askers had seen when the release stopped."""
    return release.read("jobs.json")


@pytest.fixture
def check_answer(release):
    data = release.read("data.json")

    def check(result, asked):
        question = asked["question"]
        assert (result["id"], result["question"]) == (asked["id"], question)
        assert result["status"] == "answered", result
        if words := data["definitions"].get(question):
            assert words in " ".join(answer["text"] for answer in result["answers"])
        else:
            assert citation(result) == data["answers"]["default"][question]

    return check


@pytest.fixture
def finished(upgraded, eventually):
    def wait(path):
        eventually(lambda: upgraded.get(path)["status"] != "pending")
        return upgraded.get(path)

    return wait


def test_every_question_of_the_batch_gets_its_answer(before, finished, check_answer):
    batch, total = finished(f"/v1/batches/{before['batch']['id']}"), before["batch"]["total"]
    for result, asked in zip(batch["results"], before["batch"]["results"], strict=True):
        check_answer(result, asked)
    assert (batch["status"], batch["done"], batch["counts"]["answered"]) == ("done", total, total)


def test_results_that_were_finished_do_not_change(before, finished):
    results = finished(f"/v1/batches/{before['batch']['id']}")["results"]
    earlier = without_additions(results, before["batch"]["results"])
    done = [result for result in before["batch"]["results"] if result["status"] != "pending"]
    assert 0 < len(done) < len(results)
    assert [result for result in earlier if result["id"] in {d["id"] for d in done}] == done


def test_single_jobs_get_their_answers(before, finished, check_answer):
    assert {job["status"] for job in before["jobs"]} == {"pending"}
    for job in before["jobs"]:
        check_answer(finished(f"/v1/jobs/{job['id']}"), job)


def test_a_repeated_request_gets_the_same_batch(upgraded, before):
    repeat = upgraded.http.post("/v1/batches", **before["batch_request"])
    assert repeat.json().get("id") == before["batch"]["id"], repeat.text


def test_failed_jobs_are_kept_and_can_be_retried(upgraded, before, finished, check_answer):
    failed = before["failed"]
    assert (
        without_additions([upgraded.get(f"/v1/jobs/{j['id']}") for j in failed], failed) == failed
    )
    kept = upgraded.program.json("jobs")[0]["jobs"]
    questions = {job["id"]: job["request"]["question"] for job in kept}
    assert questions == {job["id"]: job["question"] for job in failed}
    new_id = upgraded.program.run("jobs", "retry", failed[0]["id"]).split()[-1]
    check_answer(finished(f"/v1/jobs/{new_id}"), failed[0] | {"id": new_id})


def test_passages_that_waited_for_annotation_get_it(release, upgraded, eventually):
    waiting = [each for each in release.read("data.json")["collections"] if each["unannotated"]]
    assert waiting
    for each in waiting:
        path = f"/v1/collections/{each['name']}"
        eventually(lambda path=path: upgraded.get(path)["unannotated"] == 0)
        assert upgraded.get(path)["passages"] == each["passages"]
