"""Where a lab's procedure departs from its method. A departure is listed, but never makes a result wrong."""

from collections.abc import Iterator
from typing import NamedTuple

from conformance.lab.procedure import DIAMETERS, Procedure
from conformance.lab.settings import USUAL_FIELDS
from reference_impl.standards.niosh7400 import needed_volume_formula
from reference_impl.standards.rules import Evidence

_FILTER_ALLOWANCE = 0.04
"""No method gives a range for the filter's area. A measured one gets the room that a graticule's has."""


class Departure(NamedTuple):
    """One key of a procedure that goes against a rule."""

    key: str
    rule: str
    evidence: Evidence
    effect: str

    @property
    def is_confirmed(self) -> bool:
        """Whether the rule may decide, not just advise."""
        return self.evidence is not Evidence.UNCONFIRMED

    def __str__(self) -> str:
        return f"{self.effect} [{self.rule} Evidence: {self.evidence}.]"


def departures_of(procedure: Procedure) -> list[Departure]:
    """Each departure from a rule that the method is known to have."""
    rules, found = procedure.method_in_force.rules, []
    for key, topics, effect in (*_in_areas(procedure), *_in_counting(procedure), *_in_reporting(procedure)):
        if rule := next((rules[topic] for topic in topics.split() if topic in rules), None):
            found.append(Departure(key, f"{rule.standard}: {rule.statement}", rule.evidence, effect))
    return found


_Difference = tuple[str, str, str]
"""The key, the topics under which a method may have its rule, and the effect."""


def _in_areas(procedure: Procedure) -> Iterator[_Difference]:
    practice = procedure.method_in_force.standard.practice
    field, whole = procedure.area("field_area"), procedure.area("filter_area")
    least, most = practice.field_area_range
    for key, topic, name, is_outside, ratio in (
        (
            "field_area",
            "graticule",
            "field",
            not least <= round(field, 5) <= most,
            practice.field_area / field,
        ),
        (
            "filter_area",
            "filter-area",
            "filter",
            abs(whole / practice.filter_area - 1) > _FILTER_ALLOWANCE,
            whole / practice.filter_area,
        ),
    ):
        if is_outside:
            effect = (
                f"The {name} area is {procedure.area(key):.4g} mm². Results are {abs(ratio - 1):.0%} "
                f"{'higher' if ratio > 1 else 'lower'} than with the usual {getattr(practice, key):g} mm², "
                "and are right only if that is the true area."
            )
            yield DIAMETERS[key] if getattr(procedure, DIAMETERS[key]) else key, topic, effect


def _in_counting(procedure: Procedure) -> Iterator[_Difference]:
    method, topics = procedure.method_in_force, "subtraction density blanks"
    subtracts = procedure.rules.subtracts_blank and procedure.fixed.get("blank_fibers") != 0
    if subtracts and not method.subtracts_blanks:
        yield "blank", topics, "The blank is subtracted, so results are lower than the method's."
    elif method.subtracts_blanks and not subtracts:
        yield "blank", topics, "No blank is subtracted, so results are higher, most of all on light samples."
    (least, most), fields = method.fields_range, procedure.fixed.get("fields")
    if fields and not least <= fields <= most:
        yield "fixed.fields", "stopping", f"Every sample is counted in {fields:g} fields."
    if procedure.counts == "whole":
        yield "counts", "half-fibers", "A count that ends in a half can't be entered."


def _in_reporting(procedure: Procedure) -> Iterator[_Difference]:
    practice, area = procedure.method_in_force.standard.practice, procedure.area("field_area")
    own, methods = (
        lods[0].density_in(float(USUAL_FIELDS), area) if lods else 0.0
        for lods in (procedure.rules.lods, practice.lods)
    )
    if methods and not own:
        effect = "No limit of detection is applied, so a clean filter's count can pass as a detection."
        yield "lod", "lod", effect
    elif methods and {procedure.rules.lods[0], procedure.loq}.isdisjoint(practice.lods):
        if abs(own / methods - 1) < 0.002:
            effect = f"The limit of detection is {procedure.lod}, which is the method's only in 100 fields."
        else:
            result = 'some detections are printed as "<"' if own > methods else "lower counts are detections"
            effect = f"In 100 fields the LOD is {own:.3g} fibers/mm², not {methods:.3g}, so {result}."
        yield "lod", "lod", effect
    if procedure.loq and procedure.loq not in practice.lods:
        yield "loq", "lod", f'A detection under {procedure.loq} is printed as "<", not as a number.'
    floor = procedure.reporting_limit
    if floor and floor != practice.reporting_limit and methods:
        litres = needed_volume_formula(methods, floor, procedure.area("filter_area"))
        effect = f'In more than {litres:,.0f} L of air, a detection can be printed as "<{floor:g}".'
        yield "reporting_limit", "reporting-limit lod", effect
    rounding, figures = procedure.rounding, practice.reported_figures
    if (rounding and figures and rounding.figures != figures) or procedure.has_own_bands:
        effect = f"Results are printed with {rounding}, which changes their digits only."
        yield "rounding", "figures decimals", effect
