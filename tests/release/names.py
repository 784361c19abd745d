"""An interface as a set of names, and what counts as breaking it.

A name is a path, such as ("command ask", "--json"). In a file it is a line: `command ask > --json`.
"""

SEPARATOR = " > "
# Ends the name of something that a caller must give.
REQUIRED = "(required)"


def as_text(names):
    """Sorted, and without the names that only begin longer ones."""
    implied = _with_beginnings(name[:-1] for name in names)
    return "".join(sorted(SEPARATOR.join(name) + "\n" for name in set(names) - implied))


def from_text(text):
    return {tuple(line.split(SEPARATOR)) for line in text.splitlines()}


def breaks(released, today):
    """What a program written against the release would trip over, a line for each."""
    before, now = _with_beginnings(released), _with_beginnings(today)
    # Of a command or an object that is gone, its parts are not listed too.
    gone = [n for n in before - now if n[-1] != REQUIRED and (len(n) == 1 or n[:-1] in now)]
    # A new command, route or optional object may require what it likes.
    demanded = [n[:-1] for n in now - before if n[-1] == REQUIRED and n[:-2] in before]
    return sorted(
        [f"gone: {SEPARATOR.join(name)}" for name in gone]
        + [f"now required: {SEPARATOR.join(name)}" for name in demanded]
    )


def _with_beginnings(names):
    return {name[:length] for name in names for length in range(1, len(name) + 1)}
