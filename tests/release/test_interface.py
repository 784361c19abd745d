"""A program written against a release's names keeps working. Additions are fine."""

import pytest

from tests.release.names import as_text, breaks, from_text
from tests.release.survey import survey
from tests.release.survey_openapi import openapi_names


def recorded(release):
    return (release.folder / "interface.txt").read_text(encoding="utf-8")


def test_every_name_of_the_release_is_still_there(release, upgraded, tmp_path):
    broken = breaks(from_text(recorded(release)), survey(upgraded, tmp_path))
    assert not broken, "\n".join([f"Programs written for {release.folder.name} break:", *broken])


@pytest.mark.parametrize(
    "name",
    [
        "command askline reindex",
        "command askline ask > -c",
        "command askline gateway > --socket",
        "command askline ingest > --annotate > =now",
        "setting ASKLINE_READER",
        "route POST /v1/ask > request > mode > =thorough",
        "route POST /v1/ask > response > answers > [] > evidence > [] > page",
        "event stage > wait",
        "output search --json > passages > [] > score",
        "metric of gateway > askline_queue_depth > stage > =indexer",
        "extra starter",
    ],
)
def test_a_name_that_goes_is_reported(release, name):
    lines = recorded(release).splitlines()
    rest = "\n".join(line for line in lines if not f"{line} > ".startswith(f"{name} > "))
    assert breaks(from_text(recorded(release)), from_text(rest)) == [f"gone: {name}"]


def api(schema_name, required, **fields):
    content = {"application/json": {"schema": {"$ref": f"#/components/schemas/{schema_name}"}}}
    document = {
        "paths": {"/ask": {"post": {"requestBody": {"content": content}, "responses": {}}}},
        "components": {"schemas": {schema_name: {"properties": fields, "required": required}}},
    }
    return from_text(as_text(set(openapi_names(document))))


TEXT = {"type": "string"}
RELEASED = api("Question", ["question"], question=TEXT, topic=TEXT)


@pytest.mark.parametrize("field", ["topic", "language"])
def test_a_request_field_may_not_become_required(field):
    today = api("Question", ["question", field], question=TEXT, topic=TEXT, language=TEXT)
    assert breaks(RELEASED, today) == [f"now required: route POST /ask > request > {field}"]


def test_a_field_may_not_change_its_type():
    today = api("Question", ["question"], question=TEXT, topic={"type": "integer"})
    assert breaks(RELEASED, today) == ["gone: route POST /ask > request > topic > (string)"]


def test_additions_and_renamed_schemas_break_nothing():
    place = {"properties": {"town": TEXT}, "required": ["town"]}
    assert breaks(RELEASED, api("Query", [], question=TEXT, topic=TEXT, place=place)) == []
