"""From the records to the estimates: overall, without the outliers, and by analyst."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from conformance.common.files import sha256_of
from conformance.common.surface import SAY_DENSITIES, say_fields, worded
from conformance.common.text import counted, printable
from conformance.errors import UserError
from conformance.precision.ranges import RangeRow, range_rows
from conformance.reading import CountedSlide, Entry, LogOptions, RecountLog, read_recounts
from reference_impl.counter_variation import (
    Estimate,
    Slide,
    degrees_of_freedom,
    from_recounts,
    from_same_fields,
)
from reference_impl.outlying_counts import outlying_counts, without

LEAST_PAIRS = 3
ENOUGH_PAIRS = 10
"""The smallest number for which the simulation shows that the interval holds."""
MOST_COUNTS = 200_000


class Comparison(StrEnum):
    """Which counts an analyst's own are compared with."""

    OWN = "own recounts"
    OTHERS = "against others"


class AnalystEstimate(NamedTuple):
    """One analyst's s; None where there are too few pairs."""

    analyst: str
    comparison: Comparison
    pairs: int
    estimate: Estimate | None
    without_outliers: Estimate | None
    """None where outliers play no part in the estimate."""


class Outlier(NamedTuple):
    """A count that is too far from its slide's others, or both counts of a pair."""

    slide: CountedSlide
    entries: Sequence[Entry]


@dataclass
class Precision:
    """The result for one file."""

    file: str
    sha256: str
    records: RecountLog
    slides: list[CountedSlide]
    """Those that were counted more than once and show a fiber."""
    same_fields: bool
    same_fields_source: str
    """Who says so: "option", "file" or "assumed"."""
    estimate: Estimate
    other_reading: Estimate | None
    """The estimate if the assumption about the fields is wrong."""
    outliers: list[Outlier]
    without_outliers: Estimate | None
    analysts: list[AnalystEstimate]
    sr_by_range: list[RangeRow]
    """For the whole laboratory, and then for each analyst."""

    @property
    def is_enough(self) -> bool:
        """Whether there are enough pairs to rely on the estimate."""
        return self.estimate.degrees_of_freedom >= ENOUGH_PAIRS


def estimate_file(path: Path, options: LogOptions, same_fields: bool | None = None) -> Precision:
    """Read a laboratory's records, and estimate its s. `same_fields` is None if the user has not said."""
    records = read_recounts(path, options)
    slides = [slide for slide in records.slides if degrees_of_freedom([slide.counts])]
    counts = [slide.counts for slide in slides]
    _refuse_size(path, records, counts)
    uneven = next((slide for slide in slides if len({count.fields for count in slide.counts}) > 1), None)
    same_fields, source = _same_fields(records, same_fields, could_be=uneven is None)
    if same_fields and uneven:
        raise UserError(
            f'The counts of "{printable(uneven.name, 40)}" (line {uneven.entries[0].line}) cover different '
            f"numbers of fields, so they are not of the same fields. Correct them, or {say_fields(False)}."
        )
    if not same_fields:
        _refuse_fractions(counts)
    estimate, other = (from_same_fields, from_recounts) if same_fields else (from_recounts, from_same_fields)
    places = outlying_counts(counts, same_fields)
    outliers = [
        Outlier(slides[i], slides[i].entries if len(counts[i]) == 2 else [slides[i].entries[j]])
        for i, j in places
    ]
    overall, by_analyst = estimate(counts), dict(sorted(_analysts_counts(slides).items()))
    by_range = list(range_rows(None, None, counts, overall.s, same_fields))
    for (analyst, comparison), group in by_analyst.items():
        by_range += range_rows(analyst, comparison, group, overall.s, same_fields)
    return Precision(
        file=str(path),
        sha256=sha256_of(path),
        records=records,
        slides=slides,
        same_fields=same_fields,
        same_fields_source=source,
        estimate=overall,
        other_reading=other(counts) if source == "assumed" and uneven is None else None,
        outliers=outliers,
        without_outliers=estimate(without(counts, places)) if places else None,
        analysts=_by_analyst(by_analyst, outliers, estimate),
        sr_by_range=by_range,
    )


def _refuse_size(path: Path, records: RecountLog, counts: Sequence[Slide]) -> None:
    if sum(map(len, counts)) > MOST_COUNTS:
        raise UserError(f"{path} is past the limit of {MOST_COUNTS:,} repeated counts. Split it, as by year.")
    if (pairs := degrees_of_freedom(counts)) < LEAST_PAIRS:
        skipped = [f"Line {each.line} was not used. {each.reason}" for each in records.skipped[:3]]
        lines = [
            f"Too few recounts in {path} to estimate s: {counted(pairs, 'pair')} with any fibers, among "
            f"{counted(len(records.slides), 'slide')}. A rough figure takes {LEAST_PAIRS}, and a usable one "
            f"{ENOUGH_PAIRS} or more.",
            'A recount is a second column of counts, or a row that repeats a name ("A-1" or "A-1 recount").',
            *records.notes,
            *skipped,
        ]
        raise UserError("\n".join(lines))


def _refuse_fractions(counts: Sequence[Slide]) -> None:
    """Densities that were taken for counts would have the wrong Poisson part taken out."""
    fibers = [count.fibers for slide in counts for count in slide]
    odd = [each for each in fibers if each % 0.5]
    if 2 * len(odd) > len(fibers):
        raise UserError(
            f"Most values, such as {odd[0]:g}, are not whole or half fibers. If they are in fibers/mm², "
            f"{SAY_DENSITIES}. If they are counts of the very same fields, {say_fields(True)}."
        )


def _same_fields(records: RecountLog, given: bool | None, could_be: bool) -> tuple[bool, str]:
    if given is not None:
        return given, "option"
    if len(records.says_same_fields) > 1:
        raise UserError(
            "The file speaks both of counts of the same fields and of counts of different fields, which "
            "can't be pooled. Put each kind in a file of its own, or "
            + worded(
                command="give --same-fields or --different-fields.", page="choose under “Fields counted”."
            )
        )
    if records.says_same_fields:
        return True in records.says_same_fields, "file"
    return records.by_counter and could_be, "assumed"


def _by_analyst(
    groups: Mapping[tuple[str, Comparison], list[Slide]],
    outliers: Sequence[Outlier],
    estimate: Callable[[Iterable[Slide]], Estimate],
) -> list[AnalystEstimate]:
    # One slip of the pen must not pass for an analyst's habit, so each s is also given without it.
    flagged = {id(entry.counted) for outlier in outliers for entry in outlier.entries}
    found = []
    for (analyst, comparison), group in groups.items():
        pairs = degrees_of_freedom(group)
        kept = [[count for count in slide if id(count) not in flagged] for slide in group]
        is_enough = pairs >= ENOUGH_PAIRS
        cleaned = estimate(kept) if is_enough and 0 < degrees_of_freedom(kept) < pairs else None
        found.append(
            AnalystEstimate(analyst, comparison, pairs, estimate(group) if is_enough else None, cleaned)
        )
    return found


def _analysts_counts(slides: Sequence[CountedSlide]) -> dict[tuple[str, Comparison], list[Slide]]:
    names: dict[str, str] = {}
    groups: dict[tuple[str, Comparison], list[Slide]] = defaultdict(list)
    for number, slide in enumerate(slides):
        by_analyst = defaultdict(list)
        for count, analyst, _ in slide.entries:
            if analyst:
                by_analyst[names.setdefault(analyst.casefold(), analyst)].append(count)
        analysts = list(by_analyst)
        for position, (analyst, own) in enumerate(by_analyst.items()):
            if len(own) > 1:
                groups[analyst, Comparison.OWN].append(own)
            if len(analysts) > 1:
                # The others take turns from slide to slide. No count is used twice in one analyst's pairs.
                other = analysts[(position + 1 + number % (len(analysts) - 1)) % len(analysts)]
                groups[analyst, Comparison.OTHERS] += zip(own, by_analyst[other], strict=False)
    return groups
