"""ASTM D7201. Its text was not available, so every rule here is second-hand."""

from reference_impl.precision import Limits, Number, formula
from reference_impl.standards.niosh7400 import niosh7400_limits
from reference_impl.standards.rules import Evidence, Rule, Standard

STANDARD = Standard(
    "astm_d7201",
    "ASTM D7201",
    "2011, known through the paper and the publisher's summary. A 2025 edition exists.",
    (
        Rule(
            "limits",
            "The confidence limits are the paper's equations 5a and 5b.",
            Evidence.QUOTED,
            "Quoted by the paper. No default for s was available, so s is always an input.",
        ),
        Rule(
            "same-method",
            "NIOSH 7400 is a variant of the same method.",
            Evidence.QUOTED,
            "From the publisher's summary. On this basis, density and concentration follow NIOSH 7400.",
        ),
    ),
)


@formula
def astm_d7201_limits(n: Number, s: Number) -> Limits:
    """Lower and upper limits on the mean count, each one-sided 95%. Equations 5a and 5b, as in NIOSH 7400.

    Args:
        n: Fibers counted, 0 to 1e9.
        s: Relative standard deviation, 0 to 2.
    """
    return niosh7400_limits(n, s)
