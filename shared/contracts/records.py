"""The base of the data types, which makes a misspelt field an error."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import BaseModel


class Record(BaseModel):
    def but(self, **changes: Any) -> Self:
        """A copy with some fields changed."""
        return self.model_copy(update=changes)

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        if update and (unknown := update.keys() - self.__pydantic_fields__.keys()):
            raise TypeError(f"{type(self).__name__} has no field {min(unknown)!r}.")
        return super().model_copy(update=update, deep=deep)


class Frozen(Record, frozen=True, extra="forbid"):
    pass
