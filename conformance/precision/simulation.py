"""The seeded simulation of the estimators. `python -m conformance.precision.simulation` stores it."""

import json
import math
import statistics
import zlib
from collections.abc import Callable
from itertools import product
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.random import RandomState  # unlike Generator, its stream is the same in every NumPy release
from tqdm import tqdm

from conformance.common.files import DATA_DIR, write_text
from reference_impl.counter_variation import Count, Estimate, Slide, from_recounts, from_same_fields

STORED = DATA_DIR / "precision_simulation.json"
SEED = 7400
TRUE_S = (0.0, 0.1, 0.2, 0.4, 0.6)
TRIALS = {10: 2000, 100: 1000, 1000: 400}
"""For each number of pairs, or degrees of freedom, how many laboratories are simulated."""
COUNTERS = ("gamma", "lognormal")

Table: TypeAlias = Any
"""A NumPy array with a row for each slide and a column for each of its counts."""


def _in_fields(*fields: int) -> Callable[[RandomState, Table], tuple[Table, Table]]:
    def count(random: RandomState, means: Table) -> tuple[Table, Table]:
        counted = np.resize(fields, means.shape)
        return random.poisson(means * counted / 100), counted

    return count


def _by_stopping_rule(random: RandomState, means: Table) -> tuple[Table, Table]:
    """Field by field until 100 fibers, in at least 20 and at most 100 fields."""
    fibers, fields = random.poisson(means / 5), np.full(means.shape, 20)
    for _ in range(80):
        going = fibers < 100
        fibers[going] += random.poisson(means[going] / 100)
        fields += going
    return fibers, fields


def _without_poisson(random: RandomState, means: Table) -> tuple[Table, Table]:
    """Every counter sees the same fibers, and writes down the nearest half."""
    return np.round(2 * means) / 2, np.full(means.shape, 100)


class Design(NamedTuple):
    """A kind of record that a laboratory keeps."""

    description: str
    loading: tuple[float, float]
    """The slides' mean counts in 100 fields are spread evenly over the logarithms of this range."""
    counts_of_slide: int = 2
    counting: Callable[[RandomState, Table], tuple[Table, Table]] = _in_fields(100)
    estimate: Callable[[list[Slide]], Estimate] = from_recounts


DESIGNS = {
    "low": Design("Pairs, 1 to 20 fibers", (1, 20)),
    "high": Design("Pairs, 50 to 200 fibers", (50, 200)),
    "reference": Design("Reference slides counted 11 times, 10 to 200 fibers", (10, 200), 11),
    "same-fields": Design("The same fields, 6 counters", (20, 200), 6, _without_poisson, from_same_fields),
    "stopping": Design("Pairs by the stopping rule, 2 to 1,000 fibers", (2, 1000), 2, _by_stopping_rule),
    "unequal": Design("Pairs in 100 and 40 fields, 5 to 50 fibers", (5, 50), 2, _in_fields(100, 40)),
}
"""Fibers are those expected in 100 fields."""


def draw(random: RandomState, design: Design, counters: str, s: float, pairs: int) -> list[Slide]:
    """One laboratory's slides, with as many degrees of freedom as `pairs`."""
    shape = (pairs // (design.counts_of_slide - 1), design.counts_of_slide)
    least, most = map(math.log, design.loading)
    loadings = np.exp(random.uniform(least, most, (shape[0], 1)))
    if counters == "gamma" and s:
        effects = random.gamma(s**-2, s**2, shape)
    else:
        log_variance = math.log1p(s**2)
        effects = random.lognormal(-log_variance / 2, math.sqrt(log_variance), shape)
    fibers, fields = design.counting(random, loadings * effects)
    return [list(map(Count, *slide)) for slide in zip(fibers.tolist(), fields.tolist(), strict=True)]


def simulate(design: str, counters: str, s: float, pairs: int) -> dict[str, Any]:
    """One row of the stored table. Each has its own seed, so it can be reproduced alone."""
    random = RandomState([SEED, zlib.crc32(f"{design} {counters} {s:g} {pairs}".encode())])
    chosen = DESIGNS[design]
    found = [chosen.estimate(draw(random, chosen, counters, s, pairs)) for _ in range(TRIALS[pairs])]
    return {
        "design": design,
        "counters": counters,
        "s": s,
        "pairs": pairs,
        "trials": len(found),
        "bias": round(statistics.fmean(each.s for each in found) - s, 4),
        "coverage": sum(each.lower <= s <= each.upper for each in found) / len(found),
        "median_interval": [
            round(statistics.median(each.lower for each in found), 3),
            round(statistics.median(each.upper for each in found), 3),
        ],
    }


def stored_rows() -> list[dict[str, Any]]:
    """The rows as they were last stored."""
    rows: list[dict[str, Any]] = json.loads(STORED.read_text(encoding="utf-8"))
    return rows


def main() -> None:
    """Run every row, and store them one to a line."""
    # At s = 0 the counters make no error, so its shape does not matter.
    cells = [cell for cell in product(DESIGNS, COUNTERS, TRUE_S, TRIALS) if cell[2] or cell[1] == "gamma"]
    rows = [json.dumps(simulate(*cell)) for cell in tqdm(cells, desc="Simulating", disable=None)]
    write_text(STORED, "[\n" + ",\n".join(rows) + "\n]\n")


if __name__ == "__main__":
    main()
