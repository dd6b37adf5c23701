"""The columns of flows and times that give the printed volumes."""

from collections.abc import Iterator
from itertools import combinations, permutations, product

from conformance.reading.weighing.core import ENOUGH_DIGITS, candidates
from conformance.reading.weighing.evidence import Column
from conformance.reading.weighing.fitting import Fit, fit
from conformance.reading.weighing.working import Working

_CLOSE_FLOWS = 1.25
"""A flow before and a flow after differ by less than this factor."""
_MOST_CLOCKS = 4


def pump_columns(working: Working, spare: list[Column]) -> dict[str, Column]:
    """Those among the spare columns, by role."""
    found: dict[str, Column] = {}
    if volume := working.inputs.get("volume"):
        factor = [1 / working.scale("volume")]
        fits = [
            (fit(working.with_inputs(each).flow_times_minutes, volume, factor), each)
            for each in _pumps(working, spare)
        ]
        best, inputs = max(fits, key=lambda each: each[0].digits, default=(Fit(), {}))
        found |= inputs if best.digits >= ENOUGH_DIGITS else {}
    if minutes := found.get("minutes") or working.inputs.get("minutes"):
        for clocks in _clocks([column for column in spare if column is not minutes]):
            if fit(working.with_inputs(clocks).elapsed, minutes, [1]).digits >= ENOUGH_DIGITS:
                found |= clocks
    return found


def _clocks(spare: list[Column]) -> list[dict[str, Column]]:
    clocks = [column for column in spare if column.is_clock][:_MOST_CLOCKS]
    return [{"time_on": on, "time_off": off} for on, off in permutations(clocks, 2)]


def _pumps(working: Working, spare: list[Column]) -> Iterator[dict[str, Column]]:
    known, own = working.inputs.keys(), list(candidates(spare, "flow"))
    flows: list[dict[str, Column]] = [{"flow": column} for column in own]
    flows += [
        {"flow_before": one, "flow_after": other}
        for one, other in combinations(sorted(own, key=lambda column: column.index), 2)
        if 1 / _CLOSE_FLOWS < one.sizes[0] / other.sizes[0] < _CLOSE_FLOWS
    ]
    times: list[dict[str, Column]] = [{"minutes": column} for column in candidates(spare, "minutes")]
    times += _clocks(spare)
    has_flow = "flow" in known or known >= {"flow_before", "flow_after"}
    for flow, time in product([{}] if has_flow else flows, [{}] if "minutes" in known else [{}, *times]):
        if (flow or time) and len({*flow.values(), *time.values()}) == len(flow) + len(time):
            yield flow | time
