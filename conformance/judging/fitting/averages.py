"""The way of averaging, and of rounding, that gives a program's 8-hour averages."""

from collections.abc import Sequence
from dataclasses import replace

from conformance.judging.compare import Comparison, ids_of
from conformance.judging.fitting.arithmetic import shows_slip
from conformance.judging.tally import Diagnosis
from conformance.lab.causes import NEAREST, ROUNDING_SLIPS
from conformance.lab.expectation import shift
from conformance.lab.printed import Says
from conformance.lab.procedure import Procedure
from conformance.lab.rounding import roundest, roundings_shown
from conformance.lab.twa import TWA_FAULTS


def diagnose_average(
    answered: Sequence[Comparison], declared: Procedure, tolerance: float
) -> Diagnosis | None:
    """The faults that give every answer, or the rounding under which they are all right."""
    numbers = [(c, c.printed.shown) for c in answered if c.printed and c.printed.says is Says.NUMBER]
    shown = [number for _, number in numbers]
    if len(set(shown)) < 3:
        return None
    rounding = next(rule for rule in roundings_shown(shown) if all(map(rule.sources, shown)))
    does = replace(declared, rounding=rounding)
    shifts = [list(zip(c.case.arguments[::2], c.case.arguments[1::2], strict=True)) for c, _ in numbers]
    right = [c.right[0] for c, _ in numbers]
    ways = {None: right} | {wrong.fault: list(map(wrong.of, shifts)) for wrong in TWA_FAULTS}
    ratios = sorted(got / value for got, value in zip(shown, right, strict=True) if value)
    factor = roundest(ratios[len(ratios) // 2] * 0.99, ratios[len(ratios) // 2] * 1.01) if ratios else 0
    ways["constant-factor"] = [factor * value for value in right]
    for slip in (NEAREST, *ROUNDING_SLIPS):
        for fault, values in ways.items():
            pairs = list(zip(values, shown, strict=True))
            if not shows_slip(slip, rounding, pairs):
                continue
            if all(shift(value, slip.sources(got, rounding)) <= tolerance for value, got in pairs):
                if faults := tuple(filter(None, (fault, slip.fault))):
                    notes = (f"The answers are the right ones times {factor:g}.",)
                    shown_by = dict.fromkeys(faults, ids_of(c for c, _ in numbers))
                    return Diagnosis(faults, notes if fault == "constant-factor" else (), shown_by=shown_by)
                if zeros := ids_of(c for c, got in numbers if c.right[0] and not got):
                    return Diagnosis.of("result-printed-as-zero", zeros)
                if len(numbers) < len(answered):
                    return None
                return Diagnosis((), (f"Its arithmetic is right for {rounding}.",), does)
    return None
