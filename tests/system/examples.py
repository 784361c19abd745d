"""Running the examples in the docs."""

import io
import re
import subprocess
from contextlib import redirect_stdout
from pathlib import Path

ROOT = Path(__file__).parents[2]


def blocks(page, language, url):
    """The page's blocks of code, with `url` in place of the gateway's usual address."""
    text = re.sub(r"(http://)?localhost:8000", str(url).rstrip("/"), (ROOT / page).read_text())
    found = re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    assert found, f"{page} has no {language}"
    return found


def run_python(page, url):
    """As one program, in which the comment after each `print` is what it prints."""
    code, names = "\n".join(blocks(page, "python", url)), {}
    with redirect_stdout(io.StringIO()) as printed:
        exec(compile(code, page, "exec"), names)
    assert printed.getvalue().splitlines() == re.findall(r"print\(.*\)  # (.*)", code) != []
    return names


def run_curl(page, url):
    """What each curl command printed."""
    commands = re.findall(r"^curl .*(?:\n .*)*", "".join(blocks(page, "sh", url)), re.MULTILINE)
    assert len(commands) == (ROOT / page).read_text().count("curl ")
    strict = (c.replace("curl", "curl -s --noproxy '*' --fail-with-body", 1) for c in commands)
    return [subprocess.check_output(["sh", "-c", command]) for command in strict]


def is_part(shown, real):
    """Whether the docs' JSON is part of the reply. Not scores, which change with vectors."""
    if isinstance(shown, dict):
        return all(k in real and (k == "score" or is_part(v, real[k])) for k, v in shown.items())
    if isinstance(shown, list):
        return len(shown) == len(real) and all(map(is_part, shown, real))
    return shown == real
