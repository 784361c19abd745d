"""The settings of logs and traces."""

from typing import Literal

from shared.contracts.records import Frozen
from shared.settings import HttpAddress


class ObservabilitySettings(Frozen, frozen=True):
    log_level: Literal["debug", "info", "warning", "error"] = "info"
    log_format: Literal["json", "text"] | None = None
    log_questions: bool = False
    otlp_endpoint: HttpAddress | None = None
