"""The settings of answer_assembly."""

from pydantic import Field

from shared.settings import AbsolutePath, TrustSettings


class AssemblySettings(TrustSettings, frozen=True):
    min_confidence: float | None = Field(None, ge=0, le=1)
    definition_characters: int = Field(1000, ge=1)
    reader: AbsolutePath | None = None
    fast_model: AbsolutePath | None = None
    definition_model: AbsolutePath | None = None
