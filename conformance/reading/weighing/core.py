"""Choosing the columns of the count, the fields and the air, by the results that they give."""

import math
import statistics
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from conformance.reading.weighing.evidence import Column
from conformance.reading.weighing.fitting import Fit
from conformance.reading.weighing.working import Working

ENOUGH_DIGITS = 2.5
"""What one guess must match to be believed. Chance does that about once in 300 times."""
_MARGIN = 1.0
"""By how many digits a reading must beat the next one."""
_MOST_CANDIDATES = 6
"""For each role. It keeps a very wide table quick."""


class Core(NamedTuple):
    """One reading of the inputs, and how well the printed results bear it out."""

    working: Working
    concentration: Fit
    density: Fit
    merit: float
    """What the headings, the units and the sizes say for it, in digits."""

    @property
    def digits(self) -> float:
        """What the arithmetic says for it."""
        return self.concentration.digits + self.density.digits

    @property
    def score(self) -> float:
        """All that speaks for it."""
        return self.digits + self.merit


def candidates(columns: list[Column], role: str) -> dict[Column, float]:
    """The likeliest columns for a role, each with its merit."""
    merits = {column: merit for column in columns if (merit := column.merit_as(role)) is not None}
    return dict(sorted(merits.items(), key=lambda each: -each[1])[:_MOST_CANDIDATES])


def cores(columns: list[Column], known: Working) -> list[Core]:
    """Every possible reading, the best first. `known` holds the inputs that are not in question."""
    counts = [{"fibers": column} for column in candidates(columns, "fibers")]
    fields = [{"fields": column} for column in candidates(columns, "fields")] or [{}]
    results = candidates(columns, "concentration"), candidates(columns, "density")
    found = []
    for choice in product(counts, fields, _airs(columns, known)):
        inputs = {role: column for part in choice for role, column in part.items()}
        if len(set(inputs.values())) == sum(map(len, choice)):
            merit = sum(column.merit_as(role) or 0 for role, column in inputs.items() if role != "minutes")
            merit -= 2 * ("flow" in inputs)  # a volume that is printed is the one to go by
            found.append(_tried(known.with_inputs(inputs), merit, *results))
    return sorted(found, key=lambda core: -core.score)


def _airs(columns: list[Column], known: Working) -> Iterator[dict[str, Column]]:
    volumes = candidates(columns, "volume")
    yield from ({"volume": column} for column in volumes)
    if not any(column.role == "volume" for column in volumes):
        yield {}
        if "flow_before" not in known.inputs:
            for flow, minutes in product(
                *(list(candidates(columns, role))[:3] for role in ("flow", "minutes"))
            ):
                yield {"flow": flow, "minutes": minutes}


def _tried(
    working: Working, merit: float, concentrations: dict[Column, float], densities: dict[Column, float]
) -> Core:
    """The reading with the blank that suits it best: none, the one that it was given, or its own rows'."""
    blanks = [working.blank, 0.0, statistics.fmean(working.airless_counts or [0])]
    taken, tried = set(working.inputs.values()), []
    for each in (replace(working, blank=blank) for blank in dict.fromkeys(blanks)):
        in_air, own = max(
            ((each.as_concentration(c), own) for c, own in concentrations.items() if c not in taken),
            default=(Fit(), 0.0),
        )
        on_filter = max((each.as_density(c) for c in densities if c not in taken), default=Fit())
        tried.append(Core(each, in_air, on_filter, merit + (own if in_air.digits else 0)))
    return max(tried, key=lambda core: core.digits)


def is_borne_out(ranked: list[Core]) -> bool:
    """Whether the best reading is too good for chance, and no other with other numbers comes near it."""
    best = ranked[0]
    rivals = (core for core in ranked if _numbers(core) != _numbers(best))
    inputs = best.working.inputs
    hints = sum(
        inputs[role].hint_of(role)
        for role in ("fibers", "fields")
        if role in inputs and not inputs[role].role
    )
    return best.digits + min(hints, best.digits / 2) >= ENOUGH_DIGITS + math.log10(len(ranked)) / 2 and all(
        core.score <= best.score - _MARGIN for core in rivals
    )


def _numbers(core: Core) -> object:
    """Two columns with the same numbers are one reading. So are a volume and its flow and time."""
    working = core.working
    return (
        working.values("fibers"),
        working.fields,
        not core.concentration.digits
        or [
            round(litres, -1)
            for litres, fibers in zip(working.litres, working.densities, strict=True)
            if litres and fibers
        ],
    )
