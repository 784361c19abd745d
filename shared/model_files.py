"""Small models as versioned JSON."""

from pathlib import Path
from typing import Literal, Self

from pydantic import BaseModel, ValidationError

from shared.errors import InputError, describe_invalid


class ModelFile(BaseModel):
    format: Literal[1] = 1

    @classmethod
    def load(cls, path: Path) -> Self:
        try:
            return cls.model_validate_json(path.read_bytes())
        except OSError as error:
            raise InputError(f"Cannot read the model {path}: {error.strerror}.") from None
        except ValidationError as error:
            reason = describe_invalid(error.errors())
            raise InputError(f"{path} is not a model that this version reads: {reason}.") from None

    def save(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(self.model_dump_json(indent=1) + "\n", encoding="utf-8")
