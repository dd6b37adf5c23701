"""Which method a program follows, where that is not the one that it was judged under."""

from collections.abc import Iterator
from dataclasses import replace

from conformance.judging.fitting import costs
from conformance.judging.fitting.suspect import Suspect
from conformance.lab.causes import CUT_OFF, NEAREST, NEAREST_OR_DOWN
from conformance.lab.methods import METHODS, Method
from conformance.lab.procedure import DIAMETERS, Procedure
from conformance.lab.settings import USUAL_FIELDS


def under_each_method(suspect: Suspect, declared: Procedure) -> Iterator[Suspect]:
    """The same arithmetic under each method that may be the program's, the one in force first.

    A method that the lab has declared is taken at its word, unless the digits are another method's own.
    """
    in_force, bands = declared.method_in_force.standard, _bands_of_a_method(suspect)
    is_in_force = not bands or bands == in_force.practice.decimal_bands
    if is_in_force:
        yield suspect
    tried = {in_force.practice.lods} if is_in_force else set()
    for name, method in METHODS.items():
        practice = method.standard.practice
        if practice.lods in tried or (declared.method and is_in_force):
            continue
        if (
            practice.decimal_bands == bands
            if bands
            else method.subtracts_blanks == suspect.rules.subtracts_blank
        ):
            tried.add(practice.lods)
            yield _under(name, suspect, declared)


def follows_its_method(suspect: Suspect, declared: Procedure) -> bool:
    """Whether the suspect has its method's mark: the digits, or the LOD in 100 fields.

    Another method is not suggested without that, since it would only make a departure disappear.
    """
    procedure = suspect.procedure
    is_in_force = procedure.method == declared.method
    return (
        is_in_force or bool(_bands_of_a_method(suspect)) or _has_lod_of(procedure.method_in_force, procedure)
    )


def alike_method(procedure: Procedure) -> Method | None:
    """The method with this procedure's blank and LOD in 100 fields, if the one in force has others."""
    alike = [
        method
        for method in METHODS.values()
        if method.subtracts_blanks == procedure.rules.subtracts_blank and _has_lod_of(method, procedure)
    ]
    return alike[0] if alike and procedure.method_in_force not in alike else None


def _bands_of_a_method(suspect: Suspect) -> tuple[tuple[float, int], ...]:
    bands = suspect.rounding.bands
    return bands if any(each.standard.practice.decimal_bands == bands for each in METHODS.values()) else ()


def _has_lod_of(method: Method, procedure: Procedure) -> bool:
    own = filter(None, (*procedure.rules.lods[:1], procedure.loq))
    sample = float(USUAL_FIELDS), procedure.area("field_area")
    methods = method.standard.practice.lods[:1]
    return any(mine.density_in(*sample) == its.density_in(*sample) for mine in own for its in methods)


def _under(name: str, suspect: Suspect, declared: Procedure) -> Suspect:
    old, new = suspect.procedure, replace(suspect.procedure, method=name)
    cost, practice = costs.OTHER_METHOD, METHODS[name].standard.practice
    if not declared.blank and suspect.rules.subtracts_blank == practice.subtracts_blanks:
        new, cost = replace(new, blank=None), cost - costs.CHOICE * bool(old.blank)
    elif not new.blank:
        new, cost = (
            replace(new, blank="subtract" if old.rules.subtracts_blank else "none"),
            cost + costs.CHOICE,
        )
    for key in DIAMETERS:
        if new.area(key) != old.area(key):
            new, cost = replace(new, **{key: old.area(key)}), cost + costs.CHOICE  # type: ignore[arg-type]
    if practice.may_round_down and suspect.slip in (NEAREST, CUT_OFF):
        mended = suspect.slip.fault and suspect.without_fault(suspect.slip.fault)
        suspect = replace(mended or suspect, slip=NEAREST_OR_DOWN)
    return replace(suspect, procedure=new, cost=suspect.cost + cost)
