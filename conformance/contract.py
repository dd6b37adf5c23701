"""The one table of functions, profiles and grades. The generator, judge, templates and docs read it.

The paper's functions are listed here. Each standard declares its own, and its profiles, in its module.
"""

import inspect
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from conformance.errors import UserError
from reference_impl.precision import Limits
from reference_impl.standards import STANDARDS, formulas
from reference_impl.standards.declarations import Formula
from reference_impl.standards.declarations import Profile as Profile


class Returns(StrEnum):
    """The kind of answer that a function gives."""

    REAL = "number"
    INTEGER = "whole number"
    PAIR = "pair (lower, upper)"
    BOOLEAN = "true or false"
    PRINTED = "number, or text as printed"


class Tier(StrEnum):
    """How demanding a case is."""

    ROUTINE = "routine"
    HARD = "hard"


@dataclass(frozen=True)
class Grade:
    """A set of cases and the error allowed on them: relative, or absolute where the right value is 0."""

    name: str
    tiers: tuple[Tier, ...]
    tolerance: float
    meant_for: str


@dataclass(frozen=True)
class Parameter:
    """An argument. A Python candidate gets a whole count as an int, and all else as a float."""

    name: str
    meaning: str
    unit: str = ""
    is_count: bool = False


@dataclass(frozen=True)
class Function:
    """A function that a candidate may offer."""

    name: str
    parameters: tuple[Parameter, ...]
    returns: Returns
    meaning: str
    source: str
    example: tuple[float, ...]
    advisory: bool = False
    whole_counts: bool = False
    """Whether it is asked at whole counts only."""
    in_fibers_per_cc: bool = False
    is_usual_step: bool = False
    """See `Formula`."""

    @property
    def parameter_names(self) -> tuple[str, ...]:
        """The arguments' names, in the order in which they are passed."""
        return tuple(parameter.name for parameter in self.parameters)

    @property
    def gives_concentration(self) -> bool:
        """Whether its answer is in fibers/cc, so that a lab's rounding applies to it."""
        return self.returns is Returns.PRINTED or self.in_fibers_per_cc

    @property
    def is_reported_result(self) -> bool:
        """Whether it goes from a count to a printed result. The other printed answer is an average."""
        return self.returns is Returns.PRINTED and "fibers" in self.parameter_names

    @property
    def signature(self) -> str:
        """Such as `cdf(n, mean, s)`."""
        return f"{self.name}({', '.join(self.parameter_names)})"


GRADES = {
    grade.name: grade
    for grade in (
        Grade("reporting", (Tier.ROUTINE,), 1e-3, "spreadsheets that type constants such as 1.96"),
        Grade("numerical", (Tier.ROUTINE,), 1e-9, "any careful program in double precision"),
        Grade("stress", (Tier.ROUTINE, Tier.HARD), 1e-9, "libraries"),
    )
}
"""From the lowest grade to the highest."""

DEFAULT_GRADE = "numerical"

PARAMETERS = {
    parameter.name: parameter
    for parameter in (
        Parameter("n", "fibers counted", is_count=True),
        Parameter("mean", "true mean count"),
        Parameter("s", "the counter's relative standard deviation, as a fraction; 0 is Poisson"),
        Parameter("level", "one-sided probability"),
        Parameter("confidence", "two-sided probability"),
        Parameter("power", "probability of detection"),
        Parameter("pivot_low", "negative pivot, which sets the upper limit"),
        Parameter("pivot_high", "positive pivot, which sets the lower limit"),
        Parameter("background", "mean density of interfering fibers", "fibers/mm²"),
        Parameter("area", "total area counted", "mm²"),
        Parameter("sd", "standard deviation of the background", "fibers/mm²"),
        Parameter("fibers", "fibers counted on the sample", is_count=True),
        Parameter("fields", "fields counted on the sample", is_count=True),
        Parameter("blank_fibers", "fibers counted on the blank", is_count=True),
        Parameter("blank_fields", "fields counted on the blank", is_count=True),
        Parameter("field_area", "area of one graticule field", "mm²"),
        Parameter("filter_area", "effective filter area", "mm²"),
        Parameter("density", "fiber density", "fibers/mm²"),
        Parameter("volume", "air volume", "L"),
        Parameter("flow", "air flow", "L/min"),
        Parameter("minutes", "sampling time", "min"),
        Parameter("target", "concentration of the air", "fibers/cc"),
        Parameter("first", "density of the first count", "fibers/mm²"),
        Parameter("second", "density of the recount", "fibers/mm²"),
        Parameter("sr", "the laboratory's relative standard deviation, as a fraction"),
        Parameter("filter_diameter", "diameter of the exposed filter", "mm"),
        Parameter("graticule_diameter", "diameter of the graticule", "µm"),
        *(
            parameter
            for number, sample in enumerate(("first", "second", "third"), 1)
            for parameter in (
                Parameter(f"c{number}", f"result of the shift's {sample} sample", "fibers/cc"),
                Parameter(f"minutes{number}", f"sampling time of the {sample} sample; 0 if unused", "min"),
            )
        ),
        *(
            Parameter(argument.name, argument.meaning, argument.unit)
            for formula in formulas().values()
            for argument in formula.own_arguments
        ),
    )
}


def _function(
    signature: str,
    returns: Returns,
    meaning: str,
    source: str,
    example: tuple[float, ...],
    whole_counts: bool = False,
) -> Function:
    name, *parameters = signature.split()
    taken = tuple(PARAMETERS[parameter] for parameter in parameters)
    return Function(name, taken, returns, meaning, source, example, whole_counts=whole_counts)


def _declared(formula: Formula) -> Function:
    """A standard's function, with the arguments and the kind of answer that its code has."""
    code = inspect.signature(formula.compute)
    returns = {Limits: Returns.PAIR, int: Returns.INTEGER, bool: Returns.BOOLEAN}.get(
        code.return_annotation, Returns.REAL
    )
    taken = tuple(PARAMETERS[parameter] for parameter in code.parameters)
    return Function(
        formula.name,
        taken,
        returns,
        formula.meaning,
        formula.source,
        formula.example,
        formula.advisory,
        formula.whole_counts,
        formula.in_fibers_per_cc,
        formula.is_usual_step,
    )


# fmt: off
FUNCTIONS = {function.name: function for function in (
    _function("reported_result fibers fields blank_fibers blank_fields volume field_area filter_area",
              Returns.PRINTED, 'What the client is told, in fibers/cc, such as 0.024 or "<0.003"',
              "the lab's procedure, or else NIOSH 7400", (24, 100, 1, 100, 480, 0.00785, 385)),
    _function("reported_twa c1 minutes1 c2 minutes2 c3 minutes3", Returns.PRINTED,
              "The 8-hour average that the client is told, in fibers/cc",
              "29 CFR 1910.1000(d), Σ(C·T)/480", (0.12, 240, 0.05, 180, 0, 0)),
    _function("pmf n mean s", Returns.REAL,
              "Pr[count = n]", "eqs. A1 and A3", (10, 10, 0.2), whole_counts=True),
    _function("cdf n mean s", Returns.REAL,
              "Pr[count ≤ n]", "eq. A1, summed", (10, 10, 0.2), whole_counts=True),
    _function("sf n mean s", Returns.REAL,
              "Pr[count > n]", "eq. A1, summed", (8, 1.9625, 0.2), whole_counts=True),
    _function("quantile level mean s", Returns.INTEGER,
              "The smallest count whose cdf reaches the level", "eq. 11", (0.95, 10, 0.2)),
    _function("smooth_quantile level mean s", Returns.REAL,
              "The approximate quantile with its steps smoothed", "eqs. 12 and A22", (0.95, 10, 0.2)),
    _function("step_quantile level mean s", Returns.INTEGER,
              "The approximate quantile as a whole count; asked only where its bracket is positive",
              "eq. A21", (0.95, 10, 0.2)),
    _function("pivot_limit level s", Returns.REAL,
              "The signed large-count quantile of the pivot", "eqs. 15 and 19", (0.95, 0.2)),
    _function("relative_sd n s", Returns.REAL,
              "The standard deviation as a fraction of the count; n > 0", "eq. 1 and Table 1", (10, 0.2)),
    _function("limits_from_pivots n s pivot_low pivot_high", Returns.PAIR,
              "Limits on the mean count from given pivots", "eqs. 5 and 16", (100, 0.2, -1.8, 2.1)),
    _function("confidence_limits n s confidence", Returns.PAIR,
              "Limits on the mean count from the unrounded pivots", "eqs. 15 and 16", (100, 0.2, 0.95)),
    _function("direct_limits n s confidence", Returns.PAIR,
              "The smooth quantile solved for the mean; upper is the largest root, "
              "and lower is 0 without a positive root", "eqs. 12 and 14", (10, 0.2, 0.95)),
    _function("poisson_limits n confidence", Returns.PAIR,
              "Approximate Poisson limits; lower is 0 where √N comes out negative",
              "eqs. A23 and A24", (10, 0.9)),
    _function("chi_square_limits n confidence", Returns.PAIR,
              "Traditional Poisson limits; lower is 0 at n = 0", "eq. A25, with its missing ½", (10, 0.9)),
    _function("exact_limits n s confidence", Returns.PAIR,
              "The means at which Pr[count ≥ n] and Pr[count ≤ n] equal (1 − confidence)/2; "
              "lower is 0 at n = 0", "eq. A1, inverted", (10, 0.2, 0.95), whole_counts=True),
    _function("background_sd background area s", Returns.REAL,
              "The standard deviation of a blank's density, in fibers/mm²", "eq. 21", (2.5, 0.785, 0.2)),
    _function("decision_count background area s level", Returns.INTEGER,
              "The quantile of the background count", "eq. 22", (2.5, 0.785, 0.2, 0.999)),
    _function("lod background area s level", Returns.REAL,
              "The decision count as a net density, in fibers/mm²", "eq. 23", (2.5, 0.785, 0.2, 0.999)),
    _function("detection_limit background area s level power", Returns.REAL,
              "The net density, in fibers/mm², at which Pr[count > decision count] = power",
              "eqs. 22 and A1", (2.5, 0.785, 0.2, 0.999, 0.8)),
    _function("smooth_detection_limit background area s level power", Returns.REAL,
              "The net density, in fibers/mm², whose smooth quantile at 1 − power is the decision count",
              "eqs. 12 and 22", (2.5, 0.785, 0.2, 0.999, 0.8)),
    _function("normal_lod background sd", Returns.REAL,
              "The background plus three standard deviations, in fibers/mm²", "eqs. 10 and 24", (2.5, 1.5)),
    *map(_declared, formulas().values()),
)}

PROFILES = {profile.name: profile for profile in (
    Profile("lab_result", "The reported result", ("reported_result",)),
    Profile("lab_twa", "The reported 8-hour average", ("reported_twa",)),
    Profile("distribution", "The negative binomial distribution", ("pmf", "cdf", "sf", "quantile")),
    Profile("approximation", "Approximate quantiles", ("smooth_quantile", "step_quantile", "pivot_limit")),
    Profile("limits", "Confidence limits",
            ("relative_sd", "limits_from_pivots", "confidence_limits", "direct_limits", "poisson_limits",
             "chi_square_limits", "exact_limits")),
    Profile("detection", "Decision and detection limits",
            ("background_sd", "decision_count", "lod", "detection_limit", "smooth_detection_limit",
             "normal_lod")),
    *(profile for standard in STANDARDS.values() for profile in standard.profiles),
)}
# fmt: on


def parse_profiles(text: str) -> tuple[Profile, ...]:
    """The profiles in a comma-separated list, in the contract's order."""
    names = [name.strip() for name in text.split(",") if name.strip()]
    unknown = [name for name in names if name not in PROFILES]
    if unknown or not names:
        problem = f"There is no profile {unknown[0]!r}" if unknown else "No profile is named"
        raise UserError(f"{problem}. Choose from: {', '.join(PROFILES)}.")
    return tuple(profile for profile in PROFILES.values() if profile.name in names)


def functions_of(profiles: Iterable[Profile]) -> tuple[Function, ...]:
    """The functions of these profiles, each once, in the contract's order."""
    names = {name for profile in profiles for name in profile.functions}
    return tuple(function for function in FUNCTIONS.values() if function.name in names)
