"""Figures 6, 7, A2 and A3: simulated miss rates beside the exact ones."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter
from numpy.typing import NDArray

import reference_impl as ref
from docs.builder.coverage import CONFIDENCE, NOMINAL_MISS, SIMULATED_MEANS, exact_series
from docs.builder.figures.style import BLUE, GREY, INK, ORANGE, add_legend, panels
from reference_impl.precision import Limits

_TITLES = ("Upper limit below the true mean", "Lower limit above the true mean", "Either")
_NOMINAL = (NOMINAL_MISS, NOMINAL_MISS, 2 * NOMINAL_MISS)


def miss_rates(method: str, s: float) -> Figure:
    """One panel for each way to miss, and one for their sum."""
    figure, axes = panels(3, 5.8)
    exact = _rates(exact_series(method, s))
    simulated = _rates(
        [
            ref.simulated_coverage(mean, s, CONFIDENCE, method, seed=i)
            for i, mean in enumerate(SIMULATED_MEANS)
        ]
    )
    bands = [(label, line, _half_widths(band)) for label, line, band in _bands(method, s)]
    for row, panel in enumerate(axes):
        panel.axhline(_NOMINAL[row], color=GREY, linewidth=1)
        panel.plot(SIMULATED_MEANS, exact[row], color=BLUE, linewidth=1, label="Exact")
        panel.plot(SIMULATED_MEANS, simulated[row], ".", color=ORANGE, markersize=3, label="Simulated")
        for label, line, widths in bands:
            for side, name in ((1, label), (-1, None)):
                edge = _NOMINAL[row] + side * widths[row]
                panel.plot(SIMULATED_MEANS, edge, line, color=INK, linewidth=0.8, label=name)
        panel.set(title=_TITLES[row], ylabel="Miss rate")
        panel.yaxis.get_major_locator().set_params(nbins=4, steps=[1, 2, 5, 10])  # type: ignore[call-arg]
        panel.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes[-1].set_xlabel("True mean count N")
    add_legend(figure, 4)
    return figure


def _rates(series: Sequence[ref.Coverage]) -> NDArray[np.float64]:
    return np.array([(each.upper_too_low, each.lower_too_high, 1 - each.covered) for each in series], float).T


def _bands(method: str, s: float) -> list[tuple[str, str, Callable[[float, float], Limits]]]:
    if method == "pivot":
        return [
            ("Eq. 18", "-", partial(ref.coverage_band, s=s)),
            ("Eq. 18, rederived", "--", partial(ref.coverage_band, s=s, derived=True)),
        ]
    return [("Eq. A26", "-", ref.poisson_coverage_band)] if method == "poisson" else []


def _half_widths(band: Callable[[float, float], Limits]) -> NDArray[np.float64]:
    """For each panel. The two-sided band is the sum of the one-sided ones, as in the paper."""
    upper, lower = (
        np.array([float(band(level, mean)[1]) - level for mean in SIMULATED_MEANS])
        for level in (NOMINAL_MISS, 1 - NOMINAL_MISS)
    )
    return np.array([upper, lower, upper + lower])
