import json

import pytest


@pytest.fixture
def mill(askline, write):
    askline("ingest", write("mill.txt", "The mill closed in 1974. Edith Callow built the mill."))


@pytest.fixture
def closed_port(free_port):
    return free_port()


def test_json_output_is_the_answer_and_nothing_else(askline, mill):
    result = json.loads(askline("ask", "When did the mill close?", "--json").stdout)
    assert (result["status"], result["kind"], result["answer_type"]) == (
        "answered", "factoid", "NUM:date",
    )  # fmt: skip
    assert result["answers"][0]["evidence"] == [
        {
            "document_id": "mill.txt",
            "title": "mill",
            "url": None,
            "page": None,
            "start": 19,
            "end": 23,
            "sentence": "The mill closed in 1974.",
            "section": [],
        }
    ]
    assert result["timings_ms"]["answer_assembly"]["run"] > 0


def test_no_answer_is_not_an_error(askline, mill):
    shown = askline("ask", "Who won the World Cup?").stdout
    assert shown.startswith("No answer.\n\nThe closest passages:\n\n  The mill closed")


def test_a_document_cannot_drive_the_terminal(askline, write):
    askline("ingest", write("a.txt", "The [bold]mill\x1b[2J closed in 1974."))
    shown = askline("ask", "When did the mill close?", "--min-confidence", 0).stdout
    assert "[bold]mill\ufffd[2J" in shown


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("q.txt", "Who built the mill?\r\n\r\nZzz?\r\nWhen did the mill close?"),
        (
            "q.CSV",
            '\ufeffId;Question\n1;"Who built the mill?"\n;\n2;Zzz?\n3;When did the mill close?',
        ),
        (
            "q.jsonl",
            '{"question": "Who built the mill?"}\n{"question": "Zzz?", "other": 1}\n'
            '{"question": "When did it close?", "topic": "the mill"}\n',
        ),
    ],
)
def test_a_file_gives_one_answer_a_line_in_order(askline, mill, write, name, content):
    lines = askline("ask", "--file", write(name, content), "--json").stdout.splitlines()
    answers = [[a["text"] for a in json.loads(line)["answers"][:1]] for line in lines]
    assert answers == [["Edith Callow"], [], ["1974"]]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([""], "the question is empty"),
        ([" \n"], "the question is empty"),
        (["x" * 1001], "1,001 characters, and the limit is 1,000"),
        (["caf\udce9"], "unicode"),
        (
            ["Why?", "--collection", "ghost"],
            "no collection named 'ghost'. See `askline collections`",
        ),
        (["Why?", "--mode", "psychic"], "mode: Input should be"),
        (["Why?", "--top-k", "0"], "top_k"),
        (["Why?", "--min-confidence", "nan"], "min_confidence"),
        (["Why?", "--url", "localhost"], "must start with http"),
        (["--file", "ghost.txt"], "ghost.txt: no such file"),
        ([], "either a question or --file"),
    ],
)
def test_bad_input_names_its_cause(askline, mill, arguments, cause):
    ran = askline("ask", *arguments, "--json", status=2)
    assert (ran.stdout, cause in ran.stderr) == ("", True), ran.stderr


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("q.txt", "Why?\n" + "x" * 1001, "line 2: question: the question is too long"),
        ("q.jsonl", '{"question": "Why?"}\n{"q": 1}', "line 2: no field is named `question`"),
        ("q.csv", "a,b\nWhy?,How?", "line 1: no column is headed `question`"),
        ("q.csv", "id,question\n1,In 1974, why?", "line 2: more cells than headings"),
        ("q.csv", 'question\n"Why?', "line 2: unexpected end of data"),
    ],
)
def test_a_bad_row_is_named_before_any_question_is_asked(askline, write, name, content, cause):
    assert f"{name}, {cause}" in askline("ask", "--file", write(name, content), status=2).stderr


def test_an_unreachable_gateway_is_named(askline, closed_port):
    url = f"http://127.0.0.1:{closed_port}"
    assert (
        f"Cannot reach the gateway at {url}"
        in askline("ask", "Why?", "--url", url, status=2).stderr
    )


@pytest.mark.parametrize("command", [["worker", "indexer"], ["status"], ["gateway", "--port", 0]])
def test_an_unreachable_broker_is_named_without_its_password(askline, closed_port, command):
    url = f"redis://:hunter2@127.0.0.1:{closed_port}/0"
    error = askline(*command, "--broker-url", url, status=2).stderr
    assert f"Cannot reach the broker at redis://127.0.0.1:{closed_port}/0" in error
    assert "hunter2" not in error


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["status"], "No stack is running"),
        (["worker", "reader"], "no stage named 'reader'"),
        (["up", "--scale", "indexer=2"], "choose a stage from"),
        (["up", "--scale", "answer_assembly=0"], "N from 1"),
    ],
)
def test_stack_commands_say_what_is_wrong(askline, arguments, cause):
    assert cause in askline(*arguments, status=2).stderr


def test_analyze_shows_the_triples_of_a_question_that_is_answered_without_them(askline):
    shown = json.loads(askline("analyze", "How do I close the mill?", "--json").stdout)
    assert ("close", "mill") in [(t["head"], t["answer"].lower()) for t in shown["triples"]]


@pytest.mark.parametrize("classifier", ["linear", "trie"])
def test_analyze_with_either_classifier(askline, classifier):
    shown = askline("analyze", "Who built the mill?", "--json", "--classifier", classifier).stdout
    assert json.loads(shown).items() >= {"kind": "factoid", "answer_type": "HUM:ind"}.items()


def test_a_filter_comes_from_the_flag_or_from_a_questions_own_row(askline, write):
    rows = "text,version\nThe mill closed in 1974.,1\nThe mill closed in 1990.,2\n"
    askline("ingest", write("mills.csv", rows), "--vectors", "later")
    asked = "When did the mill close?"
    file = write(
        "q.csv", f"question,answer,filter\n{asked},1974,\n{asked},1990,version>1; type=csv"
    )
    flags = ("--file", file, "--filter", "version=1", "--layers", "words", "--json")
    for command, found in (("search", "passages"), ("ask", "answers")):
        results = map(json.loads, askline(command, *flags).stdout.splitlines())
        years = [[each["text"].strip(".")[-4:] for each in result[found]] for result in results]
        assert years == [["1974"], ["1990"]]
    unknown = askline("eval", file, "--retrieval", "--filter", "verison=1", status=2)
    assert "no document has the field 'verison'" in unknown.stderr
    assert 'version: "1", "2"' in askline("collections", "--fields").stdout
