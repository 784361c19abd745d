import httpx

from tests.gateway_double import file_gateway


def test_an_upload_has_at_most_the_thousand_files_that_the_manual_says(home, monkeypatch):
    """The limit is Starlette's default. The collection's name is invalid, so nothing is read."""
    with file_gateway(home, monkeypatch) as url:

        def upload(count):
            files = [("file", (f"{number}.txt", b"x")) for number in range(count)]
            return httpx.post(f"{url}/v1/collections/!/files", files=files, trust_env=False)

        assert upload(1000).json()["detail"].startswith("collection")
        refusal = upload(1001)
    assert refusal.status_code == 400
    assert "1000" in refusal.json()["detail"]
