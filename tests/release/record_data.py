"""Has a release write a data folder, keys and a backup, and notes what it says of them."""

import tarfile

from fpdf import FPDF

from tests.release import samples
from tests.release.program import write_rows
from tests.release.recording import ORIGIN, citation, move_origin, without_owner


def fill_home(program, recording, scratch):
    """Gives the keys' secrets. The unannotated collection comes later, through the gateway."""
    files = _write_files(scratch / "files")
    recording.pack("files", files)
    program.run("ingest", files)
    move_origin(program.settings["home"], "default", files, ORIGIN)
    return {name: program.run("keys", "add", name, *o).strip() for name, o in samples.KEYS.items()}


def add_rows(stack):
    stack.post("/v1/collections/glossary/documents", samples.GLOSSARY)
    route = "/v1/collections/default/documents"
    stack.post(route, samples.ROWS)
    assert stack.post(route, samples.REPLACEMENT)["replaced"] == 1
    stack.http.delete(f"{route}/{samples.DELETED}").raise_for_status()


def record_home(program, recording, scratch):
    """Call once the stack is gone."""
    recording.pack("home", program.settings["home"])
    program.run("backup", scratch / "backup.tar")
    with (
        tarfile.open(scratch / "backup.tar") as written,
        tarfile.open(recording.folder / "backup.tar.gz", "w:gz") as kept,
    ):
        for member in written:
            kept.addfile(without_owner(member), written.extractfile(member))
    (listed,) = program.json("collections")
    assert {bool(each["unannotated"]) for each in listed["collections"]} == {True, False}
    answers = {}
    for collection, facts in samples.FACTS.items():
        questions = write_rows(scratch / "facts.jsonl", ({"question": q} for q in facts))
        results = program.json("ask", "--file", questions, "--collection", collection)
        answers[collection] = {result["question"]: citation(result) for result in results}
        assert {q: cited.get("text") for q, cited in answers[collection].items()} == facts, answers
    return {
        "collections": listed["collections"],
        "key_list": program.json("keys", "list")[0]["keys"],
        "answers": answers,
        "definitions": samples.DEFINITIONS,
    }


def _write_files(folder):
    for name, text in samples.FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode())
    report = FPDF()
    report.set_font("helvetica", size=11)
    for text in samples.PDF_PAGES:
        report.add_page()
        report.cell(text=text)
    report.output(folder / "waterworks.pdf")
    return folder
