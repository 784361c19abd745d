"""The settings of question_analysis."""

from typing import Literal

from shared.settings import AbsolutePath, ProviderSettings, RuleSettings


class AnalysisSettings(RuleSettings, ProviderSettings, frozen=True):
    classifier: Literal["linear", "trie"] = "linear"
    answer_type_model: AbsolutePath | None = None
