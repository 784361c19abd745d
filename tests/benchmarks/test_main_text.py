import json

from askline.settings import Settings
from benchmarks.biographies import main_text
from benchmarks.data import Bench


def test_the_last_page_counts_though_no_line_end_follows_it(write, tmp_path):
    text = "The mill closed in 1974."
    write("html/mill.html", f"<p>{text}</p>")
    write("html/index.jsonl", json.dumps({"file": "mill.html", "expected_text": text}))
    assert list(main_text(Bench(tmp_path, Settings(), 1))) == [("", {"pages": 1, "word_f1": 1})]
