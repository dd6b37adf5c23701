"""Explaining wrong densities, concentrations and reported results: by faults, by a procedure, or by both."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from conformance.contract import GRADES, Function, Returns
from conformance.judging import regions
from conformance.judging.compare import Comparison, ids_of
from conformance.judging.fitting.averages import diagnose_average
from conformance.judging.fitting.methods import alike_method
from conformance.judging.fitting.naming import FIXED_AREA, INSTEAD_OF_AREA, named_faults, notes_on
from conformance.judging.fitting.search import Explanation, Search
from conformance.judging.fitting.suspect import Observation, Suspect
from conformance.judging.tally import Diagnosis
from conformance.lab.departures import departures_of
from conformance.lab.expectation import error_of, read_printed
from conformance.lab.methods import METHODS
from conformance.lab.printed import Says
from conformance.lab.procedure import DIAMETERS, INPUT, Procedure
from conformance.lab.rounding import UNROUNDED, Rounding, bands_shown, roundings_shown
from conformance.lab.sample import Basis, Volume
from conformance.lab.settings import Blank
from conformance.lab.wording import ARITHMETIC_KEYS, REPORTING_KEYS, in_brief, values_in_force

_MOST_UNEXPLAINED = 0.03
"""The share of its answers that may stay unexplained, if a program's limits are to be stated."""


def diagnose_lab(
    function: Function, answered: Sequence[Comparison], procedure: Procedure, tolerance: float
) -> Diagnosis | None:
    """The diagnosis of a count-to-result function, or of an average. None leaves it to the single faults."""
    if function.returns is not Returns.PRINTED:
        return _step(function, answered, procedure, tolerance) if function.is_usual_step else None
    readable = [comparison for comparison in answered if comparison.printed]
    if all(comparison.error <= tolerance for comparison in readable):
        return None  # the misses are errors, which have their own symptoms
    if function.is_reported_result:
        return _result(function, readable, procedure, tolerance)
    return diagnose_average(readable, procedure, tolerance)


def _result(
    function: Function, answered: Sequence[Comparison], declared: Procedure, tolerance: float
) -> Diagnosis | None:
    """Labs differ on areas, blanks, the LOD and rounding. It is a fault only if they declared otherwise."""
    observations = _observations(function, answered)
    found = _explained(function, observations, declared, tolerance)
    if found is None or not (found.fits_heavy or found.faults):
        if all(_is_right_in_its_own_digits(comparison) for comparison in answered):
            note = "Each answer is a right rounding, but no one number of decimals or figures fits them all."
            return Diagnosis(notes=(note,))
        return None
    account = found.account
    does, unexplained = account.suspect.procedure, {seen.case.id for seen in account.unexplained}
    named = named_faults(found, observations, declared, tolerance)
    if not found.fits_heavy or found.faults != account.faults:
        return named  # its terms are not known
    changed = _changed_keys(declared, does)
    if not (account.faults or unexplained):
        # A suspect is given more room than the verdict gives, so a slight error can fit the same terms.
        return _under_other_terms(named, ids_of(answered), declared, does) if changed else None
    knows_limits = len(unexplained) <= _MOST_UNEXPLAINED * len(answered)
    keys = REPORTING_KEYS if knows_limits else ARITHMETIC_KEYS
    if not named.faults and unexplained:
        misses = [c for c in answered if c.case.id in unexplained and c.error > tolerance]
        where = regions.where(function, misses, [c for c in answered if c.case.id not in unexplained])
        facts = ("No known fault gives these answers.", where) if changed.isdisjoint(keys) else ()
        named += Diagnosis(notes=tuple(filter(None, facts)))
    if changed.isdisjoint(keys):
        return named
    if {*account.faults} & {"whole-disc-area", "density-per-field"}:
        keys = tuple(key for key in keys if key not in (*DIAMETERS, *DIAMETERS.values()))
    opening = "Apart from that, it works with"
    if unexplained:
        opening = f"{'Apart from that, most' if named.faults else 'Most'} of its answers fit"
    notes = (*(_other_method(declared, does) if knows_limits else ()), f"{opening} {in_brief(does, keys)}.")
    return named + Diagnosis(notes=notes, given_by_terms=ids_of(answered) - unexplained)


def _under_other_terms(
    named: Diagnosis, answered: frozenset[str], declared: Procedure, does: Procedure
) -> Diagnosis:
    """The diagnosis of a program that is right under another procedure."""
    notes = [
        f"Its arithmetic is right for {in_brief(does)}. That is not the procedure that it was judged under.",
        *_other_method(declared, does),
    ]
    is_advisory = not named.faults and _rests_on_unconfirmed_rules(declared, does)
    if is_advisory:
        notes.append("It differs only from rules of the method that are unconfirmed, so they can't fail it.")
    # A departure stays in sight in the verdict, but a fixed area would only stop the questions that show it.
    hiding = {*FIXED_AREA.values(), *(["lod-count-as-density"] if does.method == declared.method else [])}
    return replace(
        named + Diagnosis(notes=tuple(notes), given_by_terms=answered),
        procedure=does if hiding.isdisjoint(named.faults) else None,
        is_advisory=is_advisory,
    )


def _other_method(declared: Procedure, does: Procedure) -> Iterator[str]:
    if does.method != declared.method:
        method, opening = does.method_in_force, "The method that fits best is"
    elif not declared.method and (alike := alike_method(does)):
        method, opening = alike, "Its blank and its LOD in 100 fields are those of"
    else:
        return
    title, name = method.standard.title, method.standard.id
    yield f'{opening} {title}. If the lab follows that method, put method = "{name}" in its procedure.'


def _is_right_in_its_own_digits(comparison: Comparison) -> bool:
    printed, right = comparison.printed, comparison.case.expectation
    return not (printed and right) or any(
        error_of(printed, right, rule) < 1e-9 for rule in roundings_shown([printed.shown])
    )


def _changed_keys(declared: Procedure, does: Procedure) -> set[str]:
    """Where the program differs from the procedure in force. An inferred rounding is no change."""
    old, new = values_in_force(declared), values_in_force(does)
    changed = {key for key in old | new if old.get(key) != new.get(key)}
    return changed if declared.rounding_in_force or does.has_own_bands else changed - {"rounding"}


def _rests_on_unconfirmed_rules(declared: Procedure, does: Procedure) -> bool:
    advised = {each.key for each in departures_of(does) if not each.is_confirmed}
    left_to_method = {"blank", "lod", "loq", "reporting_limit", "rounding"} - declared.declared().keys()
    return _changed_keys(declared, does) <= advised & left_to_method


def _step(
    function: Function, answered: Sequence[Comparison], declared: Procedure, tolerance: float
) -> Diagnosis | None:
    """The contract's own steps take their areas as input, subtract the blank, and do not round."""
    asked: dict[str, Any] = {key: INPUT for key in DIAMETERS if not declared.declared_area(key)}
    asked |= {key: INPUT for key in DIAMETERS if key not in function.parameter_names}
    start = Procedure(**asked, blank="subtract", lod="none").over(replace(declared, reporting_limit=None))
    numbers = [c._replace(printed=read_printed(c.got[0])) for c in answered if c.got and not c.is_void]
    if len(numbers) < len(answered):
        return None
    # Unrounded answers tell 49 from the usual areas at any grade.
    observations, room = _observations(function, numbers), GRADES["numerical"].tolerance
    found = _explained(function, observations, start, room)
    if not found:  # a typed constant, such as 0.7854, may lie on top of a fault
        room = GRADES["reporting"].tolerance
        found = _explained(function, observations, start, room)
        if not (found and found.account.faults):
            return None
    does, has_faults = found.account.suspect.procedure, bool(found.account.faults)
    named = replace(
        named_faults(found, observations, start, room), notes=tuple(notes_on(found, declared, tolerance))
    )
    is_rounded = does.rounding not in (UNROUNDED, declared.rounding)
    if is_rounded and not has_faults:
        named += Diagnosis.of("result-rounded", ids_of(answered))
    typed = [key for key in DIAMETERS if key in function.parameter_names and getattr(does, key) != INPUT]
    own = Procedure(
        **{name: getattr(does, name) for key in typed for name in (key, DIAMETERS[key])},
        blank="none" if does.blank == "none" else None,
        rounding=does.rounding if is_rounded else None,
    )
    if own != Procedure() and not {*found.account.faults} & set.union(*INSTEAD_OF_AREA.values()):
        note = f"It works with {in_brief(own, own.declared())}."
        named += Diagnosis(notes=(note,), given_by_terms=ids_of(answered))
    is_right = not has_faults and (function.gives_concentration or not is_rounded)
    if is_right and not any(getattr(declared, key) == INPUT for key in typed):
        named = replace(named, procedure=own.over(declared))
    return named if named.faults or named.notes else None


def _observations(function: Function, answered: Sequence[Comparison]) -> list[Observation]:
    return [Observation(c.case, _basis(function, c), c.printed) for c in answered if c.printed]


def _explained(
    function: Function, observations: Sequence[Observation], start: Procedure, tolerance: float
) -> Explanation | None:
    numbers = [seen.printed.shown for seen in observations if seen.printed.says is Says.NUMBER]
    roundings = [rule for rule in roundings_shown(numbers) if all(map(rule.sources, numbers))][:2]
    if function.is_reported_result:
        # Bands are coarser than any one rule that fits the same numbers, so they say more, and go first.
        scales = (method.standard.practice.decimal_bands for method in METHODS.values())
        banded = [Rounding(bands=bands) for bands in (*scales, bands_shown(numbers, roundings[0])) if bands]
        roundings[:0] = [rule for rule in banded if all(map(rule.sources, numbers))][:1]
    return Search(Suspect(start), observations, function.parameter_names, tolerance).explain(roundings)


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
