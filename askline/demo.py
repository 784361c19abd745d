"""A tour of the real stack, in a temporary data folder. The sample documents are fiction."""

import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from askline.settings import Settings
from askline.stack.children import ASKLINE
from askline.stack.launch import launched_stack

SAMPLES = Path(__file__).parent / "samples"
QUESTIONS = (
    # Of the manual: a table's cell, steps, a list, yes or no, a term, and what it does not cover.
    "What port does Larder listen on by default?",
    "How do I get back a file that I deleted?",
    "Which operating systems does Larder run on?",
    "Can I use my computer during a backup?",
    "What is a shelf?",
    "How much does a licence cost?",
    # Of the prose samples, and of the glossary.
    "When did the mill close?",
    "Who was Edith Callow?",
    "What is a puffin?",
)


def run_demo(settings: Settings) -> None:
    with tempfile.TemporaryDirectory(prefix="askline-demo-") as home:
        settings = settings.in_folder(Path(home)).but(
            host="127.0.0.1", port=0, broker_url=None, cells="", api_keys="", keys_file=None
        )

        def askline(*arguments: str) -> None:
            print(f"\n$ askline {shlex.join(arguments)}", flush=True)
            command = [*ASKLINE, *arguments]
            if status := subprocess.run(command, env=settings.environment()).returncode:
                sys.exit(status)

        print("$ askline up", flush=True)
        with launched_stack(settings) as stack:
            askline("ingest", "--starter", "--vectors", "now", str(SAMPLES))
            for question in QUESTIONS:
                timings = ["--timings"] if question == QUESTIONS[0] else []
                askline("ask", question, *timings, "--url", stack.url)
            askline("status")
    print("\nThe stack has stopped. `askline up` starts one that stays.")
