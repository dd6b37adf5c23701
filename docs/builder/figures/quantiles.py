"""Figures 2 to 5 and A1: the approximation beside the exact distribution."""

import bisect
from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

import reference_impl as ref
from docs.builder.figures.style import BLUE, GREEN, INK, ORANGE, add_legend, panels

_MEANS = [step / 25 for step in range(25, 501)]
_MEAN_LABEL = "True mean count N"
_NORMALISED = "(quantile − N)/σ"


def exact_quantiles(means: Sequence[float], s: float) -> dict[float, list[int]]:
    """The 5% and 95% quantiles. They step up at the exact 90% limits, which is quicker than a search each."""
    steps = [ref.exact_limits(n, s, 0.9) for n in range(ref.quantile(0.95, max(means), s) + 1)]
    lowers, uppers = [float(lower) for lower, _ in steps[1:]], [float(upper) for _, upper in steps]
    return {
        level: [bisect.bisect_left(edges, mean) for mean in means]
        for level, edges in ((0.95, lowers), (0.05, uppers))
    }


def exact_and_approximate(s: float) -> Figure:
    """Figures 2, 3 and 4."""
    figure, axes = panels(2, 4.4)
    spreads = np.array([float(ref.count_sd(mean, s)) for mean in _MEANS])
    for panel, (level, exact) in zip(axes, exact_quantiles(_MEANS, s).items(), strict=True):
        smooth = np.array([float(ref.smooth_quantile(level, mean, s)) for mean in _MEANS])
        # Equation A21 is a quantile only where its bracket is positive.
        step = np.where(smooth > 0.5, [ref.step_quantile(level, mean, s) for mean in _MEANS], np.nan)
        for counts, colour, width, label in (
            (np.array(exact), BLUE, 1.8, "Exact"),
            (step, ORANGE, 1.0, "Whole count, eq. A21"),
            (smooth, INK, 1.3, "Smooth, eq. A22"),
        ):
            panel.plot(_MEANS, (counts - _MEANS) / spreads, color=colour, linewidth=width, label=label)
        panel.set(title=f"{level:.0%} quantile", ylabel=_NORMALISED, xlim=(0, _MEANS[-1]))
    axes[-1].set(xlabel=_MEAN_LABEL, xticks=range(0, 21, 5))
    add_legend(figure)
    return figure


def approach_to_pivot() -> Figure:
    """Figure 5."""
    figure, (panel,) = panels()
    means = np.geomspace(1, 100, 120)
    for s, colour in ((0, GREEN), (0.2, BLUE), (0.4, ORANGE)):
        pivots = [float(ref.pivot(ref.smooth_quantile(0.95, mean, s), mean, s)) for mean in means]
        panel.plot(means, pivots, color=colour, label=f"s = {s}")
        panel.axhline(float(ref.pivot_limit(0.95, s)), color=colour, linestyle="--", linewidth=1)
    panel.set(xlabel=_MEAN_LABEL, ylabel=_NORMALISED, xlim=(0, 100))
    add_legend(figure)
    return figure


def pivot_distribution() -> Figure:
    """Figure A1."""
    figure, (panel,) = panels()
    s, pivots = 0.2, np.linspace(-3, 4, 100)
    for mean, colour, marker in ((5, BLUE, "o"), (15, ORANGE, "s"), (25, GREEN, "x")):
        spread = float(ref.count_sd(mean, s))
        curve = [float(ref.approximate_cdf(mean + pivot * spread, mean, s)) for pivot in pivots]
        panel.plot(pivots, curve, color=colour, linewidth=0.9)
        counts = range(int(mean + pivots[-1] * spread))
        panel.plot(
            [float(ref.pivot(n + 0.5, mean, s)) for n in counts],
            [float(ref.cdf(n, mean, s)) for n in counts],
            marker,
            color=colour,
            markersize=4.5,
            fillstyle="none",
            label=f"N = {mean}",
        )
    panel.set(xlabel="Pivot, (n − N)/σ", ylabel="Cumulative probability", xlim=(pivots[0], pivots[-1]))
    add_legend(figure)
    return figure
