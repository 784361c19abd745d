"""Records a release: `python -m tests.release.record CHECKOUT [NAME]`.

Runs the code in CHECKOUT, and writes tests/release/NAME, by default named for its commit. Needs the
`learn` and `train` extras. A recording is never edited or made again: it is what was promised.
"""

import argparse
import gzip
import shutil
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.release import names, record_data, redis_dump
from tests.release.program import Program, running_broker, running_stack
from tests.release.record_jobs import leave_unfinished
from tests.release.record_models import record_models
from tests.release.recording import HERE, Recording, stored_documents
from tests.release.survey import survey


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path)
    parser.add_argument("name", nargs="?")
    given = parser.parse_args()
    program = Program(given.checkout.resolve())
    # Otherwise an installed Askline would be recorded in its place.
    where = program.run(
        "-c", "import askline; print(askline.__file__)", command=(sys.executable, "-P")
    )
    if not Path(where.strip()).is_relative_to(program.checkout):
        parser.error(f"{program.checkout} is not a checkout of Askline.")
    commit = ["git", "-C", program.checkout, "rev-parse", "--short=7", "HEAD"]
    target = HERE / (given.name or subprocess.check_output(commit, text=True).strip())
    if target.exists():
        parser.error(f"{target} is recorded already.")
    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary).resolve()
        recording = Recording(_made(scratch / "recording"))
        _record_stored(program, recording, _made(scratch / "stored"))
        _record_interface(program, recording, _made(scratch / "interface"))
        record_models(program, recording, _made(scratch / "training"))
        _refuse_traces(recording, [scratch, program.checkout, sys.prefix, socket.gethostname()])
        shutil.copytree(recording.folder, target)
    print(f"Recorded {target}.")


def _record_stored(program, recording, scratch):
    program = program.using(home=scratch / "home")
    keys = record_data.fill_home(program, recording, scratch)
    with running_broker(scratch) as (url, client):
        joined = program.using(broker_url=url)
        with running_stack(joined, keys["admin"], scratch / "up.log") as stack:
            try:
                record_data.add_rows(stack)
                recording.write("jobs.json", leave_unfinished(stack, client))
                collections = [each["name"] for each in stack.get("/v1/collections")["collections"]]
                documents = {name: stored_documents(stack, name) for name in collections}
            finally:
                # As a power cut would: its processes die with it, the paused ones too.
                stack.process.kill()
        recording.write("redis.json", redis_dump.dump(client))
    # It holds this machine's addresses, and a stack that starts removes it anyway.
    (scratch / "home/stack.json").unlink(missing_ok=True)
    noted = record_data.record_home(program, recording, scratch)
    recording.write("data.json", {"keys": keys, "documents": documents, **noted})


def _record_interface(program, recording, scratch):
    with recording.stack(program, scratch) as stack:
        text = names.as_text(survey(stack, scratch))
    (recording.folder / "interface.txt").write_text(text, encoding="utf-8")


def _refuse_traces(recording, traces):
    for path in recording.folder.iterdir():
        content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        # A very short host name would be found by chance.
        for trace in (str(trace) for trace in traces if len(str(trace)) > 5):
            assert trace.encode() not in content, f"{path.name} names this machine: {trace}"


def _made(folder):
    folder.mkdir()
    return folder


if __name__ == "__main__":
    main()
