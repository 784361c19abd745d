"""Small models as versioned JSON, gzipped if the name ends in .gz."""

import gzip
import zlib
from pathlib import Path
from typing import Literal, Self

from pydantic import BaseModel, ValidationError

from shared.contracts.errors import InputError, describe_invalid


class ModelFile(BaseModel):
    format: Literal[1] = 1

    @classmethod
    def load(cls, path: Path) -> Self:
        try:
            stored = path.read_bytes()
            return cls.model_validate_json(
                gzip.decompress(stored) if path.suffix == ".gz" else stored
            )
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(f"Cannot read the model {path}: {error}.") from None
        except ValidationError as error:
            reason = describe_invalid(error.errors())
            raise InputError(f"{path} is not a model that this version reads: {reason}.") from None

    def save(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        text = (self.model_dump_json(indent=1) + "\n").encode()
        path.write_bytes(gzip.compress(text, mtime=0) if path.suffix == ".gz" else text)


def own_or_shipped(name: str, own: Path | None, shipped: Path) -> Path:
    """A user's model folder may lack the files that later versions added."""
    return own / name if own and (own / name).exists() else shipped / name
