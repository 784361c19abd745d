import json

from askline.settings import Settings
from benchmarks.contrast import gain
from benchmarks.data import Bench

TEXT = "In 1961 Lena Marsh hired Tom Reed as a pilot."


def test_each_half_is_scored_with_triples_and_without(pipeline, write, tmp_path, monkeypatch):
    write("data/biographies/train.jsonl", json.dumps({"id": "marsh", "text": TEXT}))
    write("data/biographies/newspapers.jsonl", json.dumps({"id": "other", "text": "Not cited."}))
    common = {"type": "roles", "document_id": "marsh", "sentence": [0, len(TEXT)]}
    rows = [
        common | {"question": "Who hired Tom Reed?", "answers": [[8, 18]]},
        common | {"question": "Whom did Tom Reed hire?", "answers": []},
    ]
    half = write("set/half.jsonl", "\n".join(map(json.dumps, rows)))
    # The session's pipeline has its models loaded already.
    monkeypatch.setattr(gain, "Pipeline", lambda settings: pipeline)
    bench = Bench(tmp_path / "data", Settings(home=pipeline.settings.home), 1)
    figures = dict(gain.contrast(bench, half.parent))
    assert (figures["half: all"]["with_triples"], figures["half: all"]["without"]) == (100, 50)
    assert figures["half: roles, no answer"]["gain"] == 100
    assert "half: passive" not in figures
