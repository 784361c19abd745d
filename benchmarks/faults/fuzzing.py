"""Schemathesis against the gateway's own OpenAPI document."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

CHECKS = (
    "not_a_server_error,status_code_conformance,"
    "content_type_conformance,response_schema_conformance"
)
# A question that times out, or meets a busy stack, is answered as documented.
_CONFIG = """
[checks.not_a_server_error]
expected-statuses = ["2xx", "3xx", "4xx", 503, 504]
"""


def fuzz(url: str, examples: int) -> dict[str, float]:
    """Raises, with the report, on a 500 or on a response that the document does not describe."""
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "schemathesis.toml").write_text(_CONFIG)
        ran = subprocess.run(
            [
                *(sys.executable, "-m", "schemathesis.cli", "run", f"{url}/openapi.json"),
                *("--checks", CHECKS, "--max-examples", str(examples), "--seed", "1"),
                *("--phases", "examples,coverage,fuzzing", "--max-redirects", "0", "--no-color"),
                *("--suppress-health-check", "all", "--generation-database", "none"),
            ],
            cwd=scratch,
            capture_output=True,
            text=True,
        )
    generated = re.search(r"(\d+) generated", ran.stdout)
    if ran.returncode or not generated:
        raise RuntimeError(ran.stdout + ran.stderr)
    return {"requests": int(generated[1])}
