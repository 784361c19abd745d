"""Has a release train one of each model, and notes what each then does."""

import shutil

from tests.release import samples, training_data
from tests.release.model_probes import PROBES, like
from tests.release.program import write_rows
from tests.release.recording import ORIGIN, move_origin


def record_models(program, recording, scratch):
    folder = scratch / "models"
    write_rows(folder / "pages.jsonl", samples.ROWS)
    wordnet = training_data.write_wordnet(scratch / "wordnet")
    program = program.using(home=folder / "home", wordnet=wordnet)
    for name, rows in (("crates", training_data.crates()), ("people", samples.ROWS)):
        file = write_rows(scratch / "rows.jsonl", rows)
        program.run("ingest", file, "--collection", name, "--annotate", "now")
        move_origin(folder / "home", name, file, ORIGIN)
    _train(program, folder, scratch)
    observed = {name: probe.run(program, folder) for name, probe in PROBES.items()}
    # Taught to give the colour. A model that had learned nothing would answer by chance.
    assert observed["reader"] == observed["fast"] == "green", observed
    for name, probe in PROBES.items():
        otherwise = probe.run(program, folder, probe.without)
        assert otherwise != like(observed[name]), f"The {name} model changes nothing: {otherwise}"
    recording.write("models.json", observed)
    recording.pack("models", folder)


def _train(program, out, scratch):
    def on_crates(answer):
        questions = write_rows(scratch / "crates.jsonl", training_data.crate_questions(answer))
        return "--questions", questions, "--collection", "crates"

    colours = on_crates(lambda number, colour, year: colour)
    program.run("train", "ranker", *colours, "--out", out / "ranker")
    program.run("train", "fast", *colours, "--out", out / "fast")
    blank = program.using(reader=training_data.write_blank_reader(scratch / "blank"))
    blank.run("train", "reader", *colours, "--epochs", 27, "--threads", 1, "--out", out / "reader")
    (out / "reader/checkpoint.safetensors").unlink(missing_ok=True)

    # The fast model gives colours, so it is wrong on two of these in five.
    mixed = on_crates(lambda number, colour, year: year if number % 5 < 2 else colour)
    fitted = shutil.copytree(out / "fast", out / "confidence")
    in_use = program.using(fast_model=fitted, ranker=out / "ranker")
    in_use.run("train", "confidence", *mixed, "--mode", "fast", "--threads", 1, "--out", fitted)

    types = write_rows(scratch / "types.jsonl", training_data.question_types())
    program.run("train", "answer-type", "--questions", types, "--out", out / "types.npz")
    (scratch / "train.conll").write_text(training_data.propbank())
    program.run("train", "qplm", "--data", scratch, "--out", out / "rules")
    pages = write_rows(scratch / "lives.jsonl", training_data.pages())
    program.run("train", "biography", "--pages", pages, "--out", out / "biography.json.gz")
    program.run("train", "definitions", "--pages", pages, "--out", out / "definitions.json")
