"""What the results were held against: the equations, the terms and the criteria, each with its source."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from conformance.contract import Function, Grade
from conformance.judging.tally import FunctionResult
from conformance.lab.methods import DEFAULT_METHOD, Method
from conformance.lab.procedure import DIAMETERS, Procedure, area_from
from conformance.lab.rounding import UNROUNDED
from conformance.lab.wording import term_in_words
from reference_impl.standards import osha_id160
from reference_impl.standards.rules import Citation, Evidence

_EVIDENCE = {
    Evidence.READ: "read in the document",
    Evidence.QUOTED: "as quoted by another document",
    Evidence.UNCONFIRMED: "unconfirmed",
}
# For each key of a procedure, its name and the topics under which a method may have a rule on it.
_TERMS = {
    "method": ("Method", ""),
    "field_area": ("Field area, Af", "graticule"),
    "graticule_diameter": ("Field area, Af", "graticule"),
    "filter_area": ("Filter area, Ac", "filter-area"),
    "filter_diameter": ("Filter area, Ac", "filter-area"),
    "blank": ("Blank", "subtraction density blanks"),
    "lod": ("Limit of detection", "lod"),
    "loq": ("Limit of quantification", ""),
    "reporting_limit": ("Reporting limit", "reporting-limit"),
    "rounding": ("Rounding", "figures decimals"),
    "counts": ("Counts", "half-fibers"),
    "fixed": ("Inputs that never change", ""),
}
_ORIGINS = {"method": "Default", "answers": "Seen in the results", "option": "Given for this test"}


class Equation(NamedTuple):
    """One step from the inputs to the expected result."""

    name: str
    equation: str
    symbols: str
    source: str


class Term(NamedTuple):
    """One value of the procedure in force."""

    name: str
    value: str
    origin: str
    rule: str
    """What the method says of it. Empty if no rule is known."""


def _source(citation: Citation) -> str:
    return f"{citation.standard} ({_EVIDENCE[citation.evidence]})"


AVERAGE = Equation(
    "8-hour average",
    "TWA = Σ(C·T)/480",
    "C is each sample's result in fibers/cc, and T its minutes.",
    _source(osha_id160.STANDARD.cite("twa")),
)


def equations(function: Function, procedure: Procedure) -> Iterator[Equation]:
    """Those of a printed result. Where a method's own text was not to be had, another's is cited."""
    if not function.is_reported_result:
        yield AVERAGE
        return
    rules, own = procedure.rules, procedure.method_in_force.rules
    cited = {**DEFAULT_METHOD.rules, **own}
    blank = "B in nb fields on the blank" if rules.subtracts_blank else "B is 0, as no blank is subtracted"
    least = f" A count above 0 and under {rules.least_count:g} is taken as that." if rules.least_count else ""
    yield Equation(
        "Density",
        "E = (F/nf − B/nb)/Af",
        f"In fibers/mm². F fibers are counted in nf fields; {blank}.{least}",
        _source(cited["density"]),
    )
    yield Equation(
        "Concentration",
        "C = E·Ac/(1000·V)",
        "In fibers/cc. V is the air volume in litres.",
        _source(cited["concentration"]),
    )
    if rules.lods:
        yield Equation(
            "LOD",
            "C at the LOD's density",
            'A result under it is reported as "<" and the LOD.',
            _source(own["lod"]) if "lod" in own and procedure.lod is None else "The lab's procedure",
        )
    if rules.loq:
        reported = 'A detection under it is reported as "<" and the LOQ.'
        yield Equation("LOQ", "C at the LOQ's density", reported, "The lab's procedure")


def terms(procedure: Mapping[str, Mapping[str, Any]], method: Method) -> Iterator[Term]:
    """Those that bear on a reported result. `procedure` is as a report holds it."""
    for key, (name, topics) in _TERMS.items():
        if entry := procedure.get(key):
            value = term_in_words(key, entry["value"])
            value += f" ({area_from(key, entry['value']):.6g} mm²)" if key in DIAMETERS.values() else ""
            rule = next((method.rules[topic] for topic in topics.split() if topic in method.rules), None)
            yield Term(
                name,
                value[0].upper() + value[1:],
                f"From {entry['place']}" if entry["place"] else _ORIGINS[entry["origin"]],
                f"{rule.statement} {_source(rule)}." if rule else "",
            )


def criteria(printed: Sequence[FunctionResult], procedure: Procedure, grade: Grade) -> list[str]:
    """When an answer counts as right."""
    error = "0.1%" if grade.tolerance == 1e-3 else f"1 part in {1 / grade.tolerance:,.0f}"
    lines = [
        "Every test sample must be right. A result is right if it is the expected one, in the digits that "
        f"the client sees. An error of {error} is allowed before rounding."
    ]
    if any(rule != UNROUNDED for result in printed for rule in result.roundings):
        lines.append("A result that lies exactly half-way may be rounded up or down.")
    if any(result.function.is_reported_result for result in printed):
        if procedure.method_in_force.standard.practice.may_round_down:
            lines.append("The method also lets a result be cut off at its last digit.")
        if procedure.rules.lods or procedure.rules.reporting_limit:
            lines.append(
                'The limit after "<" may be rounded up, or have more digits. Close to the LOD the method can '
                "be read in more than one way, such as before or after the blank is subtracted, and each is "
                "accepted."
            )
    return lines
