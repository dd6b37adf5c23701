"""The report for programs."""

import json
import math
from typing import Any

from conformance import __version__
from conformance.precision.analysis import Precision
from conformance.precision.effects import COUNTS, effects
from conformance.precision.output import summary
from reference_impl.counter_variation import Estimate

_DECIMALS = 4


def render(result: Precision) -> str:
    """The whole report."""
    report = {
        "format": 1,
        **_estimate(result.estimate),
        "pairs": result.estimate.degrees_of_freedom,
        "slides": len(result.slides),
        "enough": result.is_enough,
        "same_fields": result.same_fields,
        "same_fields_source": result.same_fields_source,
        "warnings": summary.warnings(result),
        "outliers": [
            {
                "slide": slide.name,
                "sheet": slide.sheet,
                "counts": [
                    {**count._asdict(), "analyst": analyst, "line": line} for count, analyst, line in entries
                ],
            }
            for slide, entries in result.outliers
        ],
        "without_outliers": _estimate(result.without_outliers or result.estimate),
        "analysts": [
            {
                "analyst": analyst,
                "comparison": comparison,
                "pairs": pairs,
                **_estimate(estimate),
                "without_outliers": _estimate(cleaned or estimate),
            }
            for analyst, comparison, pairs, estimate, cleaned in result.analysts
        ],
        "sr_by_range": [
            {**row._asdict(), "sr": _number(row.sr), "predicted": _number(row.predicted)}
            for row in result.sr_by_range
        ],
        "effects": [
            {
                "label": label,
                "s": s,
                "limits": {
                    count: list(map(_number, pair)) for count, pair in zip(COUNTS, limits, strict=True)
                },
                "lod": _number(lod),
            }
            for label, s, limits, lod in effects(result.estimate)
        ],
        "scope": summary.SCOPE,
        "notes": [summary.fields_statement(result), *result.records.notes],
        "skipped": [each._asdict() for each in result.records.skipped],
        "file": result.file,
        "sha256": result.sha256,
        "version": __version__,
    }
    return json.dumps(report, indent=2, ensure_ascii=False, allow_nan=False) + "\n"


def _estimate(estimate: Estimate | None) -> dict[str, Any]:
    if estimate is None:
        return {"s": None, "interval": None}
    return {"s": _number(estimate.s), "interval": [_number(estimate.lower), _number(estimate.upper)]}


def _number(value: float | None) -> float | None:
    return None if value is None or math.isinf(value) else round(value, _DECIMALS)
