"""The settings of an audit, under the names that were released."""

from conformance.lab.settings import (
    CONFIDENCE,
    DECISION_LEVEL,
    DETECTION_POWER,
    NO_BLANK,
    PAPER_BACKGROUND,
    PAPER_S,
    USUAL_FIELDS,
    Blank,
    Settings,
)
from conformance.reading import ReadingOptions

__all__ = [
    "CONFIDENCE",
    "DECISION_LEVEL",
    "DETECTION_POWER",
    "NO_BLANK",
    "PAPER_BACKGROUND",
    "PAPER_S",
    "USUAL_FIELDS",
    "Blank",
    "ReadingOptions",
    "Settings",
]
