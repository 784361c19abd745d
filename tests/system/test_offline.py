"""Askline sends nothing anywhere, and leaves no file outside its data folder.

The first test runs this file as a script, so that the HTTP client is in the stack's namespace.
"""

import json
import re
import subprocess
import sys
import time
from pathlib import Path

import httpx

from benchmarks import saved
from tests.system.watching import watch

ASKLINE = (sys.executable, "-P", "-m", "askline")
# Reserved for documentation (RFC 5737). The namespace has no route to it.
NOWHERE = "192.0.2.1"
# Telemetry is sent on a timer: ONNX Runtime's first report comes nine seconds after its import.
UP_SECONDS = 12

OFFENDER = f"""
import os, socket, sys
from pathlib import Path

with socket.socket(type=socket.SOCK_DGRAM) as datagrams:
    datagrams.sendto(b"a look-up", ("127.0.0.1", 53))
with socket.socket() as stream:
    stream.connect_ex(("{NOWHERE}", 443))
(Path.home() / "device-id").touch()
os.chdir(sys.argv[1])
os.mkdir("caché")
Path("partial").touch()
os.rename("partial", "renamed")

# These are allowed.
with socket.create_server(("127.0.0.1", 0)) as server:
    socket.create_connection(server.getsockname()).close()
os.mkdir("data")
Path("data/kept").touch()
Path("removed").touch()
os.remove("removed")
Path(os.devnull).write_text("nothing")
"""


def test_askline_reaches_nothing_outside_and_leaves_files_only_in_its_data_folder(tmp_path_factory):
    # A short name, since the path of the broker's socket is limited to about 100 bytes.
    folder = tmp_path_factory.mktemp("offline")
    write_documents(folder / "documents")
    offences = watch(
        [sys.executable, "-P", __file__, folder / "documents"],
        folder,
        ASKLINE_HOME=folder / "data",
        # Clusters often set this for every program. It must not start an export.
        FASTAPI_OTEL_AUTO_CONFIGURE="true",
        OTEL_EXPORTER_OTLP_ENDPOINT=f"http://{NOWHERE}:4318",
    )
    assert not (found := offences.calls_out + offences.files_left), "\n".join(found)


def test_the_watcher_catches_calls_out_and_files_left(tmp_path):
    offences = watch([sys.executable, "-c", OFFENDER, tmp_path], tmp_path)
    connection, look_up = offences.calls_out
    assert NOWHERE in connection and "ENETUNREACH" in connection
    assert "htons(53)" in look_up
    left = ["caché", "home/device-id", "renamed"]
    assert offences.files_left == [str(tmp_path.resolve() / name) for name in left]


def write_documents(folder):
    born = "Edith Callow was an English engineer who was born in Leeds in 1851"
    files = {
        "mill.txt": b"The mill closed in 1974. Edith Callow built it.",
        "callow.html": f"<title>Edith Callow</title><p>{born}. She died in 1920.</p>".encode(),
        # Nearly the same sentence, for the duplicate filter.
        "callow.docx": saved.word(f"{born}, in March.", heading="Edith Callow"),
        "bridge.pdf": saved.pdf(["The bridge opened in 1902."]),
        "places.xlsx": saved.workbook(places=[["text"], ["The canal is twelve miles long."]]),
    }
    folder.mkdir()
    for name, content in files.items():
        (folder / name).write_bytes(content)


def use_the_command_line(documents):
    def run(*arguments):
        return subprocess.check_output([*ASKLINE, *arguments], text=True)

    run("ingest", documents, "--annotate", "now")
    fact = json.loads(run("ask", "When did the bridge open?", "--json"))
    assert "1902" in fact["answers"][0]["text"], fact
    person = json.loads(run("ask", "Who was Edith Callow?", "--json"))
    assert sum("born in Leeds" in answer["text"] for answer in person["answers"]) == 1, person


def use_the_stack():
    with subprocess.Popen([*ASKLINE, "up"], stdout=subprocess.PIPE, text=True) as stack:
        try:
            ready = re.search(r"http://[\d.]+:\d+", stack.stdout.readline())
            assert ready, "the stack did not start"
            stop_at = time.monotonic() + UP_SECONDS
            with httpx.Client(base_url=ready[0], timeout=90) as http:
                upload = {"file": ("school.pdf", saved.pdf(["The school was founded in 1888."]))}
                http.post("/v1/collections/default/files", files=upload).raise_for_status()
                for question, expected in [
                    ("When was the school founded?", "1888"),
                    ("Who was Edith Callow?", "born in Leeds"),
                ]:
                    body = {"question": question, "timeout_ms": 60_000}
                    reply = http.post("/v1/ask", json=body).raise_for_status().json()
                    assert any(expected in answer["text"] for answer in reply["answers"]), reply
                call = {"name": "ask", "arguments": {"question": "When was the school founded?"}}
                body = {"jsonrpc": "2.0", "id": 1, "method": "tools/call", "params": call}
                assert "1888" in http.post("/mcp", json=body).text
            time.sleep(max(0, stop_at - time.monotonic()))
        finally:
            stack.terminate()
    assert stack.returncode == 0


if __name__ == "__main__":
    use_the_command_line(Path(sys.argv[1]))
    use_the_stack()
