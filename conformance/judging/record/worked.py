"""One test sample, worked a step at a time for a reader with a calculator."""

from conformance.contract import Function, Grade
from conformance.judging.compare import Comparison
from conformance.judging.record.basis import AVERAGE
from conformance.judging.record.samples import row_of
from conformance.judging.tally import FunctionResult
from conformance.lab.findings import shown
from conformance.lab.procedure import Procedure
from conformance.lab.rounding import UNROUNDED
from conformance.lab.sample import Assessment, Basis, Volume
from conformance.lab.settings import Blank
from conformance.lab.working import Step, result_steps

_FIGURES = 6


def chosen(result: FunctionResult) -> int | None:
    """Its place among the comparisons: a wrong one if there is any, and else the first to use every step."""
    missed = set(map(id, result.misses))
    ranked = [
        (id(each) not in missed, not each.printed, not each.case.needs_a_number, index)
        for index, each in enumerate(result.comparisons)
        if each.case.expectation
    ]
    return min(ranked)[-1] if ranked else None


def steps(comparison: Comparison, function: Function, procedure: Procedure, grade: Grade) -> list[Step]:
    """From the inputs to the result that the client is told."""
    assert comparison.case.expectation
    arguments, (value, less_than) = comparison.case.arguments, comparison.case.expectation.results[0]
    if function.is_reported_result:
        working, rule = _from_a_count(arguments, procedure, less_than)
    else:
        pairs = zip(arguments[::2], arguments[1::2], strict=True)
        doses = " + ".join(f"{c:g} × {minutes:g}" for c, minutes in pairs if minutes)
        working = [
            Step(AVERAGE.name, AVERAGE.equation, f"({doses})/480", f"{shown(value, _FIGURES)} fibers/cc")
        ]
        rule = "The average"
    rounding = "not rounded" if comparison.rounding == UNROUNDED else f"to {comparison.rounding}"
    expected = row_of(comparison, function, grade).expected
    numbers = f"{'<' * less_than}{shown(value, _FIGURES)}, {rounding}"
    return [*working, Step("Reported", rule, numbers, f"{expected} fibers/cc")]


def _from_a_count(
    arguments: tuple[float, ...], procedure: Procedure, less_than: bool
) -> tuple[list[Step], str]:
    """The steps, and the rule that picks what is reported."""
    fibers, fields, blank_fibers, blank_fields, litres, field_area, filter_area = arguments
    rules = procedure.rules
    fibers = procedure.method_in_force.standard.practice.count_taken(fibers)
    blank = Blank(blank_fibers if rules.subtracts_blank else 0, blank_fields)
    basis = Basis(fibers, fields, blank, field_area, filter_area, Volume(litres, ()))
    density, lod = basis.density_at(fibers), rules.lods[0].density_in(fields, field_area) if rules.lods else 0
    row = Assessment(
        density=density, concentration=basis.concentration_at(density), lod=basis.concentration_at(lod)
    )
    working = [step for step in result_steps(row, basis, lod, _FIGURES) if lod or step.name != "LOD"]
    limits = {"the LOD": row.lod or 0, "the reporting limit": rules.reporting_limit or 0}
    if rules.loq and density >= lod:
        limits["the LOQ"] = basis.concentration_at(rules.loq.density_in(fields, field_area)) or 0
    limit = max(limits, key=limits.__getitem__)
    if not limits[limit]:
        return working, "C, as no limit applies" if density >= 0 else "0, as C is negative"
    return working, f'"<" and {limit}, as C is under it' if less_than else f"C, as it is not under {limit}"
