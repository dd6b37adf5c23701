"""The table that laboratories keep by hand: Sr for three ranges of count."""

import math
from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

from reference_impl.counter_variation import Slide, degrees_of_freedom, observed_sr, predicted_sr

LEAST_COUNT = 5
_RANGES = {f"{LEAST_COUNT} to 20": 20, "over 20 to 50": 50, "over 50": math.inf}
"""Each with its highest mean count. The last has none, since counting to 100 fibers ends past 100."""


class RangeRow(NamedTuple):
    """The Sr of one analyst, or of everyone, in one range. It is None where there are no pairs."""

    analyst: str | None
    comparison: str | None
    fibers: str
    pairs: int
    sr: float | None
    predicted: float | None


def range_rows(
    analyst: str | None, comparison: str | None, slides: Sequence[Slide], s: float, same_fields: bool
) -> Iterator[RangeRow]:
    """A row for each range, with what eq. 1 predicts at the laboratory's s."""
    groups: dict[str, list[Slide]] = {name: [] for name in _RANGES}
    for slide in slides:
        if (mean := fmean(count.fibers for count in slide)) >= LEAST_COUNT:
            groups[next(name for name, most in _RANGES.items() if mean <= most)].append(slide)
    for name, group in groups.items():
        if group:
            predicted = s if same_fields else predicted_sr(group, s)
            yield RangeRow(
                analyst, comparison, name, degrees_of_freedom(group), observed_sr(group), predicted
            )
        else:
            yield RangeRow(analyst, comparison, name, 0, None, None)
