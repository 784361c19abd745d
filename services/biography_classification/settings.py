"""The settings of biography_classification."""

from typing import Literal

from shared.contracts.records import Frozen
from shared.settings import AbsolutePath

BiographyClassifier = Literal["blend", "svm", "rules"]


class ClassificationSettings(Frozen, frozen=True):
    biography_classifier: BiographyClassifier | Literal["none"] = "blend"
    biography_model: AbsolutePath | None = None
