"""From an explanation to the faults that are named, each with the answers that show it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from conformance.contract import GRADES
from conformance.faults import catalogue
from conformance.judging.fitting.search import Explanation
from conformance.judging.fitting.suspect import Observation, Suspect
from conformance.judging.tally import Diagnosis
from conformance.lab.procedure import INPUT, Procedure
from conformance.lab.rounding import Rounding

FIXED_AREA = {"field_area": "field-area-fixed", "filter_area": "filter-area-fixed"}
INSTEAD_OF_AREA = {
    "field_area": {"constant-49", "density-per-field"},
    "filter_area": {"constant-49", "whole-disc-area"},
}
_NO_INPUT = {"fields-100": "fields", "blank-fields-100": "blank_fields"}


def named_faults(
    found: Explanation, observations: Sequence[Observation], declared: Procedure, tolerance: float
) -> Diagnosis:
    """Each fault that is borne out, with the answers that would have been different without it."""
    account = found.account
    suspect, partial = account.suspect, {finding.fault: finding for finding in account.findings}
    not_given = {seen.case.id for seen in account.unexplained}
    not_given |= {trial.seen.case.id for finding in account.findings for trial in finding.shown_by}
    given = [seen for seen in observations if seen.case.id not in not_given]

    def changed_by(mended: Suspect | None) -> list[str]:
        return [seen.case.id for seen in given if not (mended and mended.gives(seen, tolerance))]

    named = Diagnosis(notes=tuple(notes_on(found, declared, tolerance)))
    for fault in found.faults:
        if fault in partial:
            where = partial[fault].where
            notes = [f"{catalogue()[fault].title} only in samples with {where}."] if where else []
            named += Diagnosis.of(fault, (trial.seen.case.id for trial in partial[fault].shown_by), *notes)
        else:
            named += Diagnosis.of(fault, changed_by(suspect.without_fault(fault)))
    for fault, terms in _against(declared, found) if found.fits_heavy else ():
        named += Diagnosis.of(fault, changed_by(replace(suspect, procedure=terms.over(suspect.procedure))))
    return named


def _against(declared: Procedure, found: Explanation) -> Iterator[tuple[str, Procedure]]:
    """The faults in doing otherwise than the lab declared, each with the terms that would put it right."""
    does = found.account.suspect.procedure
    for key, fault in FIXED_AREA.items():
        is_typed_in = getattr(declared, key) == INPUT and getattr(does, key) != INPUT
        if is_typed_in and INSTEAD_OF_AREA[key].isdisjoint(found.account.faults):
            yield fault, Procedure(**dict[str, Any]({key: INPUT}))
    if declared.blank == "subtract" and not does.rules.subtracts_blank:
        yield "blank-ignored", Procedure(blank="subtract")
    if found.account.misses_low_counts:
        return  # its LOD is not known
    if declared.lod not in (None, "none") and does.lod == "none":
        yield "lod-not-applied", Procedure(lod=declared.lod)
    # Two significant figures suggest a lab that follows the method whose density this is.
    practice, lods = declared.method_in_force.standard.practice, does.rules.lods
    takes_count = practice.lod_density and lods and lods[0].density == practice.lod_count
    if takes_count and lods[0] != declared.lod and does.rounding != Rounding(figures=2):
        yield "lod-count-as-density", Procedure(lod=practice.lods[0])


def notes_on(found: Explanation, declared: Procedure, tolerance: float) -> Iterator[str]:
    """What a reader must know beside the faults. No advice here may lead to a pass that hides one."""
    if found.faults != found.account.faults:
        yield "More than one cause gives these answers, so not every cause is named."
    if "constant-factor" in found.faults:
        yield f"This factor alone makes a result the right one times {found.factor:.12g}."
    takes_areas = INPUT in (declared.field_area, declared.filter_area)
    if "constant-49" in found.faults and tolerance < GRADES["reporting"].tolerance and not takes_areas:
        yield (
            'If the program asks for a field area, put field_area = "input" in its procedure, since 49 holds '
            "at the usual areas alone. If it never asks, 49 is only 0.09% low, which the reporting "
            "grade allows."
        )
    for fault, argument in _NO_INPUT.items():
        if fault in found.faults and fault in found.account.suspect.faults:
            yield (
                f"If the program asks for {argument}, it must use the number. Only if it never asks, and the "
                f"lab always counts 100, put {argument} = 100 under [fixed] in its procedure."
            )
