"""The printable report: one file, with no scripts and nothing fetched."""

from pathlib import Path

from conformance import __version__
from conformance.common.html_pages import template
from conformance.common.text import printable
from conformance.precision.analysis import Precision
from conformance.precision.output import plot, summary
from reference_impl.standards.niosh7400 import INTERLABORATORY_S


def render(result: Precision) -> str:
    """The whole report."""
    return template("precision/output/report.html").render(
        result=result,
        name=printable(Path(result.file).name),
        summary=summary,
        frame=plot,
        plot=plot.Plot(result),
        niosh_s=float(INTERLABORATORY_S),
        version=__version__,
    )
