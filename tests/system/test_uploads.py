"""Files through the gateway."""

from benchmarks.saved import pdf


def test_uploads_are_read_or_reported_one_by_one(stack):
    path = "/v1/collections/uploaded/files"
    good = ("file", ("deep/dam.pdf", pdf([], ["The dam burst in 1864."])))
    table = ("file", ("mills.csv", b"body,content\nHolm,1974"))
    report = stack.http.post(path, files=[good, table]).json()
    assert (report["added"], [f["status"] for f in report["files"]]) == (1, ["ingested", "failed"])
    source = stack.ask("When did the dam burst?", collection="uploaded").json()["answers"][0]
    assert (source["evidence"][0]["document_id"], source["evidence"][0]["page"]) == (
        "deep/dam.pdf",
        2,
    )

    refused = stack.http.post(path, files=[table])
    assert (refused.status_code, "Choose with text_column" in refused.json()["detail"]) == (
        422,
        True,
    )
    again = stack.http.post(path, files=[good, table], params={"text_column": "*"}).json()
    assert (again["added"], again["unchanged"]) == (1, 1)
    with stack.gateway(max_upload_bytes=500) as small:
        assert "ASKLINE_MAX_UPLOAD_BYTES" in small.http.post(path, files=[good]).json()["detail"]


def test_a_folder_is_kept_in_step_through_the_gateway(stack, write):
    gone = write("docs/gone.txt", "Gone.")
    write("docs/kept.pdf", pdf(["Kept."]))
    ingest = ("ingest", gone.parent, "-c", "synced", "--prune", "--url", stack.http.base_url)
    assert stack.command(*ingest).stdout.startswith("synced: 2 added")
    gone.unlink()
    assert stack.command(*ingest).stdout == "synced: 1 unchanged, 1 deleted.\n"
