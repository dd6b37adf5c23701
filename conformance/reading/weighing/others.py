"""Once the inputs are known: which other columns the arithmetic explains."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, permutations, product

from conformance.lab.procedure import DIAMETERS
from conformance.lab.vocabulary import wording
from conformance.reading.weighing.core import ENOUGH_DIGITS, candidates
from conformance.reading.weighing.evidence import Column
from conformance.reading.weighing.fitting import Fit, fit
from conformance.reading.weighing.working import Working

_MOST_FOR_DETECTION = 12
"""In fibers. A higher limit is one of quantification."""
_CLOSE_FLOWS = 1.25


def with_terms(working: Working, spare: list[Column], result: Column) -> Working:
    """The working with any columns of areas or blanks that make every result exact, where it is not yet."""
    if working.as_concentration(result).is_exact:
        return working
    choices: list[list[dict[str, Column]]] = [
        [{}]
        if working.inputs.keys() & roles
        else [{}, *({role: column} for role in roles for column in list(candidates(spare, role))[:2])]
        for roles in (*DIAMETERS.items(), ("blank_fibers", "blank_density"))
    ]
    for field, whole, blank in sorted(product(*choices), key=lambda parts: sum(map(len, parts))):
        other = replace(working, blank=0 if blank else working.blank).with_inputs(field | whole | blank)
        if other.as_concentration(result).is_exact:
            return other
    return working


def explains_as_a_factor(working: Working, column: Column, result: Column) -> bool:
    """Whether every result is right once it is multiplied or divided by a column, such as a dilution."""
    rows = list(zip(working.concentrations, column.numbers, strict=True))
    return any(
        fit([each and each * (by or 1) ** power for each, by in rows], result, [1]).is_exact
        for power in (1, -1)
    )


def pump_columns(working: Working, spare: list[Column]) -> dict[str, Column]:
    """The flows and the times, among the spare columns, that give the printed volumes."""
    found: dict[str, Column] = {}
    if volume := working.inputs.get("volume"):
        scale = next(
            (
                own / litres
                for own, litres in zip(volume.numbers, working.litres, strict=True)
                if own and litres
            ),
            1,
        )
        fits = [
            (fit(working.with_inputs(inputs).flow_times_minutes, volume, [scale]), inputs)
            for inputs in _pumps(working, spare)
        ]
        best, inputs = max(fits, key=lambda each: each[0].digits, default=(Fit(), {}))
        found |= inputs if best.digits >= ENOUGH_DIGITS else {}
    minutes = found.get("minutes") or working.inputs.get("minutes")
    clocks = [column for column in spare if column.is_clock and column is not minutes][:4]
    for on, off in permutations(clocks, 2) if minutes else ():
        elapsed = working.with_inputs({"time_on": on, "time_off": off})
        spans = [
            b and a and b - a
            for a, b in zip(elapsed.values("time_on"), elapsed.values("time_off"), strict=True)
        ]
        if minutes and fit(spans, minutes, [1]).digits >= ENOUGH_DIGITS:
            found |= {"time_on": on, "time_off": off}
    return found


def _pumps(working: Working, spare: list[Column]) -> Iterator[dict[str, Column]]:
    known, own = working.inputs.keys(), list(candidates(spare, "flow"))
    flows: list[dict[str, Column]] = [{"flow": column} for column in own]
    flows += [
        {"flow_before": one, "flow_after": other}
        for one, other in combinations(sorted(own, key=lambda column: column.index), 2)
        if 1 / _CLOSE_FLOWS < one.sizes[0] / other.sizes[0] < _CLOSE_FLOWS
    ]
    times: list[dict[str, Column]] = [{"minutes": column} for column in candidates(spare, "minutes")]
    clocks = [column for column in spare if column.is_clock][:4]
    times += [{"time_on": on, "time_off": off} for on, off in combinations(clocks, 2)]
    has_flow = "flow" in known or known >= {"flow_before", "flow_after"}
    for flow, time in product([{}] if has_flow else flows, [{}] if "minutes" in known else [{}, *times]):
        if (flow or time) and len({*flow.values(), *time.values()}) == len(flow) + len(time):
            yield flow | time


def derived_role(working: Working, column: Column) -> str | None:
    """What a column is, if it follows from the inputs: a result, a density or a limit."""
    said, scores = wording(column.label), {}
    if (merit := column.merit_as("density")) is not None and not said.has("limit"):
        gross = replace(working, blank=0)
        scores["density"] = _score(working.as_density(column), merit)
        scores["gross_density"] = _score(gross.as_density(column), merit) - 0.01
    if (merit := column.merit_as("concentration")) is not None:
        if not said.has("limit") or said.has("level"):
            scores["concentration"] = _score(working.as_concentration(column), merit)
        limit = working.as_limit(column)
        role = "lod" if limit.factor <= _MOST_FOR_DETECTION else "loq"
        if said.has("limit") or not column.has_less_than:
            scores[role] = _score(limit, merit + said.has("limit"))
    role, score = max(scores.items(), key=lambda each: each[1], default=("", 0.0))
    return role if score >= ENOUGH_DIGITS + 1 else None


def working_role(working: Working, column: Column, reported: Column) -> str:
    """The role of a column that gives a reported figure once more, if it does so on every row."""
    if replace(working, blank=0).as_density(column).is_exact:
        return "gross_density"
    found = working.as_concentration(column)
    is_gross = wording(column.label).has("gross") or wording(reported.label).has("corrected")
    return "calculated" if not is_gross and found.hits and not found.misses else ""


def _score(found: Fit, merit: float) -> float:
    return found.digits + merit if found.digits else 0
