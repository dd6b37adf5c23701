"""Faults in what the client is told. The judge finds these by fitting, so the models are only specimens."""

import math
from collections.abc import Callable, Iterator
from functools import partial

from conformance.examples import scipy_candidate as good
from conformance.faults.models.model import Code, Model
from conformance.lab.twa import TWA_FAULTS, WrongAverage

_THREE_DECIMALS = "{:.3f}".format


def _result(
    digits: Callable[[float], str] = _THREE_DECIMALS,
    limit: Callable[[float], str] = "<{:.3f}".format,
    lod: float = 7,
    hides_under: float = 0,
) -> Code:
    def code(*sample: float) -> str:
        fibers, fields, blank_fibers, blank_fields, volume, field_area, filter_area = sample
        density = good.fiber_density(fibers, fields, blank_fibers, blank_fields, field_area)
        if lod and density < max(lod, hides_under):
            return limit(good.concentration(lod, volume, filter_area))
        return digits(good.concentration(density, volume, filter_area))

    return code


def _average(wrong: WrongAverage, *shift: float) -> str:
    return f"{wrong.of(list(zip(shift[::2], shift[1::2], strict=True))):.4f}"


def models() -> Iterator[Model]:
    """This topic's models."""
    specimens = {
        "less-than-lost": _result(limit=_THREE_DECIMALS),
        "less-than-zero": _result(limit="<{:.2f}".format),
        "limit-cut-off": _result(limit=lambda c: f"<{math.floor(1000 * c) / 1000:.3f}"),
        "half-lod-as-result": _result(limit=lambda c: _THREE_DECIMALS(c / 2)),
        "no-result-at-zero": lambda *s: _result()(*s) if s[0] / s[1] > s[2] / s[3] else "",
        "input-ignored": lambda *sample: _result()(*sample[:4], 480, *sample[5:]),
        "negative-result": _result(lod=0),
        "detection-hidden": _result(hides_under=20),
        "lod-count-as-density": _result(lod=5.5),
        "rounded-twice": _result(lambda c: _THREE_DECIMALS(round(c, 4) + 1e-9)),
        "result-truncated": _result(lambda c: _THREE_DECIMALS(math.floor(1000 * c) / 1000)),
        "result-rounded-up": _result(lambda c: _THREE_DECIMALS(math.ceil(1000 * c) / 1000)),
        "non-detect-printed-as-zero": _result(limit=lambda _: "0.000"),
        "lod-ignores-volume": _result(limit=lambda _: "<0.001"),
        "result-printed-as-zero": _result("{:.2f}".format),
    }
    yield from (Model(fault, "reported_result", code, predictable=False) for fault, code in specimens.items())
    for wrong in TWA_FAULTS:
        yield Model(wrong.fault, "reported_twa", partial(_average, wrong), predictable=False)
