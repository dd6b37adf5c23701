"""Explaining wrong densities, concentrations and reported results: by faults, by a procedure, or by both."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from conformance.common.text import counted
from conformance.contract import GRADES, Function, Returns
from conformance.judging.compare import Comparison
from conformance.judging.fitting.averages import diagnose_average
from conformance.judging.fitting.printing import is_right_in_its_own_digits, symptoms_in
from conformance.judging.fitting.search import Explanation, explain
from conformance.judging.fitting.suspect import Observation, Suspect
from conformance.judging.tally import Diagnosis
from conformance.lab.departures import departures_of
from conformance.lab.expectation import read_printed
from conformance.lab.methods import METHODS
from conformance.lab.printed import Says
from conformance.lab.procedure import DIAMETERS, INPUT, Procedure
from conformance.lab.rounding import UNROUNDED, Rounding, roundings_shown
from conformance.lab.sample import Basis, Volume
from conformance.lab.settings import Blank
from conformance.lab.wording import ARITHMETIC_KEYS, in_brief

_FIXED_AREA = {"field_area": "field-area-fixed", "filter_area": "filter-area-fixed"}
_INSTEAD_OF_AREA = {
    "field_area": {"constant-49", "density-per-field"},
    "filter_area": {"constant-49", "whole-disc-area"},
}
_NO_INPUT = {"fields-100": "fields", "blank-fields-100": "blank_fields"}


def diagnose_lab(
    function: Function, answered: Sequence[Comparison], procedure: Procedure, tolerance: float
) -> Diagnosis | None:
    """The diagnosis of a count-to-result function, or of an average. None leaves it to the single faults."""
    if function.returns is Returns.PRINTED:
        return _printed(function, answered, procedure, tolerance)
    if function.is_usual_step:
        return _step(function, answered, procedure, tolerance)
    return None


def _printed(
    function: Function, answered: Sequence[Comparison], declared: Procedure, tolerance: float
) -> Diagnosis | None:
    readable = [comparison for comparison in answered if comparison.printed]
    if all(comparison.error <= tolerance for comparison in readable):
        return None  # the misses are errors, which have their own symptoms
    if function.is_reported_result:
        found = _result(function, readable, declared, tolerance)
    else:
        found = diagnose_average(readable, declared, tolerance)
    if found and (errors := sum(c.error > tolerance for c in answered if not c.printed)):
        note = f"It also gives no result for {counted(errors, 'case')}, which no procedure excuses."
        return Diagnosis(found.faults, (*found.notes, note))
    return found


def _result(
    function: Function, answered: Sequence[Comparison], declared: Procedure, tolerance: float
) -> Diagnosis | None:
    """Labs differ on areas, blanks, the LOD and rounding. It is a fault only if they declared otherwise."""
    found = _explained(function, answered, declared, tolerance)
    symptoms = tuple(dict.fromkeys(symptoms_in(answered, found)))
    if found is None:
        if not symptoms and is_right_in_its_own_digits(answered):
            note = "Each answer is a right rounding, but no one number of decimals or figures fits them all."
            return Diagnosis(notes=(note,))
        return Diagnosis(symptoms) if symptoms else None
    does, faults = found.suspect.procedure, (*found.faults, *symptoms)
    notes = list(_notes(found, tolerance))
    is_right = found.is_whole and not (found.suspect.faults or symptoms)
    if is_right and not _changed_keys(declared, does):
        return None  # a suspect is given more room than the verdict gives, so a slight error can fit it
    if found.is_whole:
        words = in_brief(does)
        if is_right:
            notes.append(
                f"Its arithmetic is right for {words}. That is not the procedure that it was judged under."
            )
            notes += _other_method(declared, does)
        elif not {*found.suspect.faults} & {"whole-disc-area", "density-per-field"}:
            notes.append(f"Apart from that, it works with {words}.")
    elif not faults and not found.is_in_doubt:
        notes.append("The heavy samples are right for " + in_brief(does, ARITHMETIC_KEYS) + ".")
        notes.append("No known fault, LOD or reporting limit gives the answers for the light ones.")
    faults += tuple(_against(declared, found)) if found.is_whole or does.blank != declared.blank else ()
    if found.is_whole and _takes_count_for_density(does):
        faults += ("lod-count-as-density",)
        is_right = is_right and not declared.method
    if is_right and not faults and _rests_on_unconfirmed_rules(declared, does):
        notes.append("It differs only from rules of the method that are unconfirmed, so they can't fail it.")
        return Diagnosis((), tuple(notes), does, is_advisory=True)
    return Diagnosis(tuple(dict.fromkeys(faults)), tuple(notes), does if is_right else None)


def _other_method(declared: Procedure, does: Procedure) -> list[str]:
    """A pointer to another method whose own rules the program follows, where the one in force has others."""

    def rules_of(procedure: Procedure) -> tuple[object, ...]:
        rules = procedure.rules
        return rules.subtracts_blank, rules.lods[:1], rules.reporting_limit

    if declared.method or rules_of(does) == rules_of(declared):
        return []
    return [
        f"Its blank and limits are those of {method.standard.title}. If the lab follows that method, "
        f'put method = "{name}" in its procedure.'
        for name, method in METHODS.items()
        if rules_of(Procedure(name)) == rules_of(does)
    ]


def _changed_keys(declared: Procedure, does: Procedure) -> set[str]:
    """Where the program differs from the procedure in force. An undeclared rounding is no difference."""
    changed = {
        key
        for key in (*declared.declared(), *does.declared())
        if getattr(does, key) != getattr(declared, key)
    }
    return changed - {"rounding"} if declared.rounding_in_force in (None, does.rounding) else changed


def _rests_on_unconfirmed_rules(declared: Procedure, does: Procedure) -> bool:
    advised = {each.key for each in departures_of(does) if not each.is_confirmed}
    left_to_method = {"blank", "lod", "reporting_limit"} - declared.declared().keys()
    return _changed_keys(declared, does) <= advised & left_to_method


def _step(
    function: Function, answered: Sequence[Comparison], declared: Procedure, tolerance: float
) -> Diagnosis | None:
    """The contract's own steps take their areas as input, subtract the blank, and do not round."""
    asked: dict[str, Any] = {key: INPUT for key in DIAMETERS if not declared.declared_area(key)}
    asked |= {key: INPUT for key in DIAMETERS if key not in function.parameter_names}
    start = Procedure(**asked, blank="subtract", lod="none").over(replace(declared, reporting_limit=None))
    numbers = [c._replace(printed=read_printed(c.got[0])) for c in answered if c.got and not c.is_void]
    # Unrounded answers tell 49 from the usual areas at any grade.
    found = (
        _explained(function, numbers, start, GRADES["numerical"].tolerance)
        if len(numbers) == len(answered)
        else None
    )
    if not (found and found.is_whole):
        return None
    does, faults = found.suspect.procedure, (*found.faults, *_against(start, found))
    is_rounded = does.rounding not in (UNROUNDED, declared.rounding)
    if is_rounded and not found.suspect.faults:
        faults += ("result-rounded",)
    typed = [key for key in DIAMETERS if key in function.parameter_names and getattr(does, key) != INPUT]
    own = Procedure(
        **{name: getattr(does, name) for key in typed for name in (key, DIAMETERS[key])},
        blank="none" if does.blank == "none" else None,
        rounding=does.rounding if is_rounded else None,
    )
    notes = list(_notes(found, tolerance))
    if own != Procedure() and not {*found.suspect.faults} & set.union(*_INSTEAD_OF_AREA.values()):
        notes.append(f"It works with {in_brief(own, own.declared())}.")
    is_right = not found.suspect.faults and (function.gives_concentration or not is_rounded)
    return (
        Diagnosis(faults, tuple(notes), own.over(declared) if is_right else None) if faults or notes else None
    )


def _explained(
    function: Function, answered: Sequence[Comparison], start: Procedure, tolerance: float
) -> Explanation | None:
    observations = [Observation(_basis(function, c), c.printed) for c in answered if c.printed]
    numbers = [seen.printed.shown for seen in observations if seen.printed.says is Says.NUMBER]
    bands = start.method_in_force.standard.practice.decimal_bands
    roundings = [
        r for r in (*roundings_shown(numbers), Rounding(bands=bands)) if all(map(r.sources, numbers))
    ]
    # A typed constant, such as 0.7854, may lie on top of a fault.
    for room in dict.fromkeys((tolerance, GRADES["reporting"].tolerance)):
        found = explain(Suspect(start), observations, function.parameter_names, roundings[:2], room)
        if found and (room == tolerance or found.suspect.faults):
            return found
    return None


def _basis(function: Function, comparison: Comparison) -> Basis:
    """Any step's arguments as a whole sample. What the step lacks is chosen so that it changes nothing."""
    given = dict(zip(function.parameter_names, comparison.case.arguments, strict=True))
    litres = given.get("volume") or given.get("flow", 1) * given.get("minutes", given.get("target", 1))
    return Basis(
        given["fibers"] if "fibers" in given else given["density"],
        given.get("fields", 1),
        Blank(given.get("blank_fibers", 0), given.get("blank_fields", 1)),
        given.get("field_area", 1),
        given.get("filter_area", 1000),
        Volume(litres, ()),
    )


def _against(declared: Procedure, found: Explanation) -> Iterator[str]:
    """The faults in doing otherwise than the lab declared, where that has a name in the catalogue."""
    does = found.suspect.procedure
    for key, fault in _FIXED_AREA.items():
        is_typed_in = getattr(declared, key) == INPUT and getattr(does, key) != INPUT
        if is_typed_in and _INSTEAD_OF_AREA[key].isdisjoint(found.faults):
            yield fault
    if (declared.blank, does.blank) == ("subtract", "none"):
        yield "blank-ignored"
    if declared.lod not in (None, "none") and does.lod == "none":
        yield "lod-not-applied"


def _takes_count_for_density(does: Procedure) -> bool:
    """Two significant figures suggest a lab that follows the method whose density this is."""
    practice, lods = does.method_in_force.standard.practice, does.rules.lods
    return bool(lods and lods[0].density == practice.lod_count) and does.rounding != Rounding(figures=2)


def _notes(found: Explanation, tolerance: float) -> Iterator[str]:
    if found.is_in_doubt:
        yield "More than one cause gives these answers, so not every cause is named."
    if "constant-factor" in found.faults:
        yield f"The answers are the right ones times {found.suspect.factor:.12g}."
    if "constant-49" in found.faults and tolerance < GRADES["reporting"].tolerance:
        yield "At the usual areas 49 is only 0.09% low, which the reporting grade allows."
    for fault, argument in _NO_INPUT.items():
        if fault in found.faults:
            yield f"If it has no input for {argument}, put {argument} = 100 under [fixed] in its procedure."
