import json

import pytest

from services.indexer import intake

MILL = (
    '{"id": "mill", "title": "The mill", "text": "The mill closed in 1974.", "url": "http://m"}\n'
)


def found(askline, question, *options):
    shown = askline("search", question, "--json", "--layers", "words", *options).stdout
    passages = json.loads(shown)["passages"]
    return [passage["document_id"] for passage in passages]


def test_json_lines_text_and_markdown_are_ingested_once(askline, write):
    write("docs/a.jsonl", MILL + '\n{"id": 7, "text": "Seven mills."}')
    write("docs/deep/b.TXT", "A mill.")
    write("docs/.hidden/c.txt", "A mill.")
    write("docs/photo.png", b"\x89PNG")
    folder = write("docs/c.md", "# Mills\n\nMore.").parent
    first = askline("ingest", folder)
    assert first.stdout == "default: 4 added; 4 passages indexed.\n"
    assert "photo.png" in first.stderr
    assert askline("ingest", folder).stdout == "default: 4 unchanged.\n"
    assert sorted(found(askline, "mill", "--top", 1000)) == ["7", "c.md", "deep/b.TXT", "mill"]


def test_replacing_and_deleting(askline, write):
    askline("ingest", write("a.jsonl", MILL))
    assert (
        "1 replaced" in askline("ingest", write("a.jsonl", MILL.replace("closed", "burnt"))).stdout
    )
    assert (found(askline, "closed"), found(askline, "burnt")) == ([], ["mill"])
    assert askline("delete", "mill").stdout == "default: 1 deleted.\n"
    assert found(askline, "burnt") == []


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (b'{"id": "b", "text": ', "Invalid JSON"),
        (b'{"id": "b"}', "no field is named `text`"),
        (b'{"id": "", "text": "x"}', "id: String should have at least 1"),
        (b'{"id": "b", "text": 5}', "text: Input should be a valid string"),
        (b'{"id": "b", "text": "\\ud800"}', "Invalid JSON"),
        (b"[1]", "should be an object"),
        (b'{"id": "b", "text": "\xec\xe5\xeb\xfc"}', "not UTF-8"),
        (b'{"id": "mill", "text": "Another."}', "also that of a different document"),
    ],
)
def test_a_bad_line_is_named_and_nothing_of_its_file_is_written(
    askline, write, monkeypatch, line, cause
):
    monkeypatch.setattr(intake, "BATCH_CHARACTERS", 1)
    askline("ingest", write("good.jsonl", MILL))
    good = b'{"id": "mill", "text": "Changed."}\n{"id": "new", "text": "Changed."}\n'
    error = askline("ingest", write("bad.jsonl", good + line), status=2).stderr
    assert "bad.jsonl, line 3: " in error
    assert cause in error
    assert (found(askline, "closed"), found(askline, "changed")) == (["mill"], [])


def test_a_missing_or_unknown_file_is_named_before_anything_is_written(askline, write, home):
    good = write("good.jsonl", MILL)
    assert "ghost.txt: no such file" in askline("ingest", good, "ghost.txt", status=2).stderr
    assert (
        "a.exe: Askline does not read .exe"
        in askline("ingest", write("a.exe", ""), status=2).stderr
    )
    assert not home.exists()


def test_the_starter_answers_definitions_after_the_users_documents(askline, write, wordnet):
    assert "glossary: 2 added" in askline("ingest", "--starter", "--wordnet", wordnet).stdout

    def answers(question):
        return [a["text"] for a in json.loads(askline("ask", question, "--json").stdout)["answers"]]

    assert answers("What are foxes?") == ["a small wild dog", "a sly person"]
    askline("ingest", write("own.txt", "A fox is a thief of hens."))
    assert answers("What is a fox?") == ["A fox is a thief of hens."]
    assert answers("Who was Ada Byrne?") == ["Irish surveyor (1801-1870)"]


def test_a_folder_that_is_not_wordnet_is_refused(askline, tmp_path):
    assert "no data.noun" in askline("ingest", "--starter", "--wordnet", tmp_path, status=2).stderr
