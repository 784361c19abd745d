"""A digest of all that decides a stage's answers: its code, its settings and its models."""

import hashlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from importlib.resources import files
from pathlib import Path

from askline.local.loading import settings_of
from askline.settings import Settings
from shared.settings import DataSettings


def setup_digest(stage: str, settings: Settings) -> str:
    """Models count by their content, so replicas agree wherever they keep them."""
    digest = hashlib.sha256(stage.encode())
    for package in (f"services.{stage}", "shared"):
        found = Path(str(files(package))).rglob("*")
        digest.update(b"".join(_contents(p for p in found if "__pycache__" not in p.parts)))
    for name, value in settings_of(stage, settings):
        # The collections have versions of their own.
        if name in DataSettings.model_fields:
            continue
        if isinstance(value, Path):
            value = list(_contents(value.iterdir() if value.is_dir() else [value]))
        digest.update(repr((name, value)).encode())
    return digest.hexdigest()[:16]


def _contents(paths: Iterable[Path]) -> Iterator[bytes]:
    """A file that cannot be read is for the stage to report, if it needs it."""
    for path in sorted(filter(Path.is_file, paths)):
        with suppress(OSError), path.open("rb") as file:
            yield hashlib.file_digest(file, "sha256").digest()
