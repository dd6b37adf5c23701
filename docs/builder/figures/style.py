"""One look for all figures, in a light and a dark scheme."""

import io
from collections.abc import Callable

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

INK, GRID, GREY, BLUE, ORANGE, GREEN = "#26323c", "#e3e8ec", "#7b8791", "#0b6fa4", "#d1600a", "#12875f"
_IN_THE_DARK = {
    INK: "#d3d9df",
    GRID: "#343b45",
    GREY: "#98a3ad",
    BLUE: "#5cb8ee",
    ORANGE: "#f5a054",
    GREEN: "#4fcb9c",
}
_SETTINGS = {
    "font.size": 10.5,
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": GREY,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": "medium",
    "axes.titlelocation": "left",
    "grid.color": GRID,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "legend.frameon": False,
    "legend.columnspacing": 1.2,
    "lines.linewidth": 1.5,
    "svg.hashsalt": "fibercheck",  # the same ids on every build
}


def panels(rows: int = 1, height: float = 3.6) -> tuple[Figure, list[Axes]]:
    """Stacked panels, narrow enough to be read on a phone."""
    figure = Figure(figsize=(6, height), layout="constrained")
    return figure, list(figure.subplots(rows, sharex=True, squeeze=False)[:, 0])


def add_legend(figure: Figure, columns: int = 3) -> None:
    """The first panel's legend, above the figure."""
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=columns)


def in_both_schemes(draw: Callable[[], Figure]) -> dict[str, str]:
    """The figure as SVG. It is drawn once, and recoloured for the dark scheme."""
    buffer = io.StringIO()
    with matplotlib.style.context(["default", _SETTINGS]):
        draw().savefig(buffer, format="svg", transparent=True, metadata={"Date": None})
    dark = light = buffer.getvalue()
    for colour, replacement in _IN_THE_DARK.items():
        dark = dark.replace(colour, replacement)
    return {"light": light, "dark": dark}
