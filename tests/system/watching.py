"""Runs a command with no network but loopback, and reports what it tried to reach and left behind.

strace sees the system calls of every process and thread, so native code is watched too.
"""

import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from functools import cache
from ipaddress import ip_address
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
# Debian keeps `ip` off an ordinary user's path.
PATH = os.pathsep.join([os.environ.get("PATH", os.defpath), "/usr/sbin", "/sbin"])

# A name service's Unix socket would lead out of the network namespace, so its folder is covered.
# Without nscd, the C library sends each look-up itself, and the trace shows it.
PREPARE = """
set -e
ip link set lo up
for folder in /run/nscd /var/run/nscd /run/systemd/resolve /run/avahi-daemon; do
    if [ -d $folder ]; then mount -n -t tmpfs none $folder; fi
done
exec "$@"
"""
SENDS = "connect sendto sendmsg sendmmsg".split()
OPENS = "open openat openat2 creat".split()
CREATES = "mkdir mkdirat mknod mknodat link linkat symlink symlinkat bind".split()
RENAMES = "rename renameat renameat2".split()
MOVES = "chdir fchdir".split()
# "?" allows for calls that some processors lack.
TRACED = ",".join(f"?{name}" for name in SENDS + OPENS + CREATES + RENAMES + MOVES)
STRACE = [
    *"strace --follow-forks --seccomp-bpf --decode-fds=path --no-abbrev -qq".split(),
    f"--trace={TRACED},io_uring_setup",
    # Work done through io_uring would not be seen. Libraries fall back to ordinary calls.
    "--inject=io_uring_setup:error=ENOSYS",
    "--signal=none",
]

ADDRESS = re.compile(r'(?:inet_addr\(|inet_pton\(AF_INET6, )"([^"]+)"')
LOOK_UP = re.compile(
    r'port=htons\((?:53|853|5353|5355)\)|sun_path="[^"]*/(?:resolve|avahi-daemon)/'
)
WRITING = re.compile(r"^creat\(|O_CREAT|O_WRONLY|O_RDWR")
# strace gives a descriptor's path in angle brackets, and a name in quotes.
OPENED = re.compile(r"= \d+<(/[^>]*)>$")
NAMED = re.compile(r'(?:<(/[^>]*)>, )?"((?:[^"\\]|\\.)*)"')
ENTERED = re.compile(r'^f?chdir\((?:\d+<|")(.*)[>"]\)')


@dataclass(frozen=True)
class Offences:
    calls_out: list[str]
    files_left: list[str]


def watch(command, folder, seconds=300, **variables):
    """Runs the command, which must succeed. It may keep files only in `folder / "data"`."""
    folder = folder.resolve()
    home, temporary, working, traces = (folder / n for n in ("home", "tmp", "cwd", "traces"))
    for empty in (home, temporary, working, traces):
        empty.mkdir()
    # Nothing is inherited: CI, DO_NOT_TRACK and the like would turn off a library's telemetry.
    code = f"{ROOT}:{ROOT}/clients/python"
    environment = {"PATH": PATH, "HOME": home, "TMPDIR": temporary, "PYTHONPATH": code}
    if libraries := os.environ.get("LD_LIBRARY_PATH"):
        environment["LD_LIBRARY_PATH"] = libraries
    ended = subprocess.run(
        [*_isolation(), *STRACE, "--output-separately", f"--output={traces / 'thread'}", *command],
        env=environment | variables,
        cwd=working,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=seconds,
    )
    assert ended.returncode == 0, ended.stdout + ended.stderr

    calls = [line for trace in traces.iterdir() for line in trace.read_text().splitlines()]
    left = {path for empty in (home, temporary, working) for path in empty.rglob("*")}
    left |= {path for path in _written(calls, working) if _is_left(path, folder / "data")}
    return Offences(sorted(set(filter(_reaches_out, calls))), sorted(map(str, left)))


@cache
def _isolation():
    """The start of a command line that runs the rest in new namespaces."""
    for tool in ("strace", "ip", "unshare"):
        if not shutil.which(tool, path=PATH):
            pytest.skip(f"{tool} is not installed")
    # With a process namespace, nothing outlives a run that is cut short.
    namespaces = "--net --pid --mount-proc --fork --kill-child".split()
    for user in ([], ["--map-root-user"]):
        prefix = ["unshare", *user, *namespaces, "sh", "-c", PREPARE, "sh"]
        tried = subprocess.run(
            [*prefix, *STRACE, "true"], env={"PATH": PATH}, capture_output=True, text=True
        )
        if tried.returncode == 0:
            return prefix
    pytest.skip(f"cannot run strace in a network namespace: {tried.stderr.strip()}")


def _reaches_out(call):
    if call.partition("(")[0] not in SENDS:
        return False
    addresses = [ip_address(text.removeprefix("::ffff:")) for text in ADDRESS.findall(call)]
    return bool(LOOK_UP.search(call)) or not all(address.is_loopback for address in addresses)


def _written(calls, working):
    """Every path that was made, renamed to, or opened for writing."""
    # Older calls do not show the working directory, so each one that was used is tried.
    entered = {working / _path(found[1]) for call in calls if (found := ENTERED.match(call))}
    for call in calls:
        name = call.partition("(")[0]
        if name in OPENS and WRITING.search(call) and (opened := OPENED.search(call)):
            yield _path(opened[1])
        elif name in CREATES + RENAMES and call.endswith("= 0"):
            if name == "bind" and 'sun_path="' not in call:
                continue
            parent, made = NAMED.findall(call)[-1]
            for start in [_path(parent)] if parent else {working, *entered}:
                path = start / _path(made)
                yield path.parent.resolve() / path.name


def _path(escaped):
    return Path(os.fsdecode(escaped.encode().decode("unicode_escape").encode("latin-1")))


def _is_left(path, data):
    is_bytecode = path.name == "__pycache__" or path.match("__pycache__/*.pyc")
    if is_bytecode or any(path.is_relative_to(allowed) for allowed in (data, "/proc", "/sys")):
        return False
    return os.path.lexists(path) and not path.is_char_device()
